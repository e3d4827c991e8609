// One page of what a path leads to.
import { NodeHandle } from "../../values/handle.ts";
import type { BrowseRequest, Listing, Picture } from "../protocol.ts";
import { partAt, scalarCell } from "./cells.ts";
import { type Container, ranks } from "./container.ts";
import { measuresOf } from "./measures.ts";
import { containerOf, contentOf, locate } from "./paths.ts";
import { StoredEntries } from "./stored.ts";
import { keyText, typeText } from "./texts.ts";

const MAX_TEXT = 100_000;

const NO_ENTRIES = {
  isRecord: false,
  keyType: "",
  search: "contains",
  size: 0,
  matches: 0,
  offset: 0,
  entries: [],
  picture: null,
} as const;

export function browse({ path, search = "", offset = 0, limit = 50 }: BrowseRequest): Listing {
  const { value, trail } = locate(path);
  const node = value instanceof NodeHandle ? keyText(value) : null;
  const nodeType = value instanceof NodeHandle ? typeText(value.$type) : null;
  const content = contentOf(value);
  const container = containerOf(content);
  if (container === null) {
    const scalar = scalarCell(content, MAX_TEXT);
    return { ...NO_ENTRIES, trail, node, type: nodeType ?? scalar.type, scalar };
  }
  const matches = search === "" ? ranks(0, container.size) : container.find(search);
  // A link may outlive the entries that it pointed at.
  const start = offset < matches.count ? offset : Math.max(Math.floor((matches.count - 1) / limit) * limit, 0);
  const length = Math.min(limit, matches.count - start);
  return {
    trail,
    node,
    type: nodeType ?? container.type,
    scalar: null,
    isRecord: container.isRecord,
    keyType: container.keyType,
    search: container.search,
    size: container.size,
    matches: matches.count,
    offset: start,
    entries: Array.from({ length }, (_, i) => partAt(container, matches.rankAt(start + i), true)),
    picture: pictureOf(container),
  };
}

function pictureOf(container: Container): Picture | null {
  if (container.size === 0) return null;
  if (container instanceof StoredEntries && container.isGeo) return { kind: "map" };
  const scale = container.scale();
  const measures = scale === null ? [] : measuresOf(container);
  return scale === null || measures.length === 0 ? null : { kind: "chart", axis: scale.axis, measures };
}
