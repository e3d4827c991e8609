// Which numbers the entries of a container have.
import { unbox } from "../../values/float.ts";
import { Duration } from "../../values/time.ts";
import type { Measure, Path } from "../protocol.ts";
import type { Container } from "./container.ts";
import { TensorPart } from "./grids.ts";
import { containerOf, contentOf } from "./paths.ts";

/** A field may be null in some entries, or belong to a subtype, so several are looked at. */
const PROBES = 16;
const MAX_DEPTH = 3;
const MAX_MEASURES = 32;
const MAX_FIELDS = 64;

export function measuresOf(container: Container): Measure[] {
  const found = new Map<string, Measure>();

  function look(value: unknown, path: Path, names: readonly string[]): void {
    if (found.size === MAX_MEASURES) return;
    const content = contentOf(value);
    if (numberOf(content) !== null) {
      const name = (names.join(".") || "value") + (content instanceof Duration ? " (s)" : "");
      found.set(JSON.stringify(path), { name, path });
      return;
    }
    const parts = path.length < MAX_DEPTH ? containerOf(content) : null;
    if (parts === null || !(parts.isRecord || (parts instanceof TensorPart && parts.shape.length === 1))) return;
    for (let rank = 0; rank < Math.min(parts.size, MAX_FIELDS); rank++) {
      look(parts.valueAt(rank), [...path, parts.stepAt(rank)], [...names, parts.nameAt(rank)]);
    }
  }

  const probes = Math.min(PROBES, container.size);
  for (let probe = 0; probe < probes; probe++) {
    look(container.valueAt(Math.floor((probe * (container.size - 1)) / Math.max(probes - 1, 1))), [], []);
  }
  return [...found.values()];
}

/** What a chart shows for a value: durations in seconds, bools as 0 and 1. */
export function numberOf(value: unknown): number | null {
  const bare = unbox(value);
  if (typeof bare === "number") return Number.isFinite(bare) ? bare : null;
  if (typeof bare === "bigint" || typeof bare === "boolean") return Number(bare);
  return bare instanceof Duration ? Number(bare.us) / 1e6 : null;
}
