// Goes through the objects, arrays and maps within a value, to give them an owner or take it away.

import type { GclFunction } from "../types/signature.ts";
import { GclArray } from "../values/array.ts";
import { typeName } from "../values/cast.ts";
import { clone } from "../values/clone.ts";
import { fault, type GclError } from "../values/error.ts";
import { GclMap } from "../values/map.ts";
import type { Instance } from "../values/object.ts";
import type { Ownable, Owner } from "../values/ownership.ts";
import { MAX_DEPTH } from "./codec/tags.ts";
import { refuseUnstorable, storableFunctionName } from "./types/catalog.ts";
import { CONTAINER_WEIGHT, weightOfScalar } from "./weights.ts";

/** A value that can change. */
export type Container = Instance | GclArray | GclMap;

/** An owner that can say whether an object's present owner stands in its way. */
export interface Claimant extends Owner {
  mustCopyFrom(owner: Owner): boolean;
  /** Hears how much memory it has taken in. */
  grow(bytes: number): void;
}

export function isContainer(value: unknown): value is Container {
  return typeof value === "object" && value !== null && (value as Ownable).$owner !== undefined;
}

export function tooDeep(value: Container): GclError {
  return fault(
    `a \`${typeName(value)}\` cannot be stored in the graph, because it is part of a cycle or nests past the limit of ` +
      `${MAX_DEPTH} levels; link such objects through nodes`,
  );
}

function cycle(value: Container): GclError {
  return fault(
    `a \`${typeName(value)}\` that contains itself cannot be stored in the graph; make the cycle with nodes`,
  );
}

/** The values directly within a container. A map's keys are not among them: those are stored as they were when set. */
function partsOf(value: Container): readonly unknown[] {
  if (value instanceof GclArray) return value.elements;
  return value instanceof GclMap ? value.values().elements : value.$type.def.unpack(value);
}

function putPart(holder: Container, index: number, part: Container, mapKeys: readonly unknown[]): void {
  if (holder instanceof GclArray) holder.$put(index, part);
  else if (holder instanceof GclMap) holder.$put(mapKeys[index], part);
  else holder[holder.$type.def.storedFields[index].property] = part;
}

/** One attempt to take in a value. It is also the owner of the objects that it is in the middle of. */
class Claim {
  /** Each object that was taken, and after it its owner before that. */
  private readonly taken: (Ownable | Owner | null)[] = [];
  /** Puts copies in place, once it is certain that all of the value can be stored. */
  private copies: (() => void)[] | null = null;
  private weight = 0;

  constructor(
    private readonly claimant: Claimant,
    private readonly holder: Ownable | null,
  ) {}

  run(value: Container): Container {
    try {
      const kept = this.take(value, 1);
      if (this.copies !== null) for (const put of this.copies) put();
      this.claimant.grow(this.weight);
      return kept;
    } catch (error) {
      while (this.taken.length > 0) {
        const owner = this.taken.pop() as Owner | null;
        (this.taken.pop() as Ownable).$owner = owner;
      }
      throw error;
    }
  }

  private take(value: Container, depth: number): Container {
    const inProgress = this as unknown as Owner;
    if (value.$owner === inProgress) throw cycle(value);
    if (depth > MAX_DEPTH) throw tooDeep(value);
    const kept = value.$owner !== null && this.claimant.mustCopyFrom(value.$owner) ? this.copy(value) : value;
    refuseUnstorable(kept.$type.def);
    this.taken.push(kept, kept.$owner);
    kept.$owner = inProgress;
    this.weight += CONTAINER_WEIGHT;
    const parts = partsOf(kept);
    let mapKeys: unknown[] | undefined;
    for (let i = 0; i < parts.length; i++) {
      const part = parts.at(i);
      if (!isContainer(part)) {
        this.weight += takeScalar(part);
        continue;
      }
      const keptPart = this.take(part, depth + 1);
      if (keptPart === part) continue;
      mapKeys ??= kept instanceof GclMap ? Array.from(kept, ([key]) => key) : [];
      this.putLater(kept, i, keptPart, mapKeys);
    }
    kept.$owner = this.claimant;
    return kept;
  }

  private putLater(holder: Container, index: number, part: Container, mapKeys: readonly unknown[]): void {
    this.copies ??= [];
    this.copies.push(() => putPart(holder, index, part, mapKeys));
  }

  private copy(value: Container): Container {
    if (this.holder !== null && value.$owner === this.claimant && contains(value, this.holder)) throw cycle(value);
    return clone(value);
  }
}

function contains(value: unknown, wanted: Ownable): boolean {
  return value === wanted || (isContainer(value) && partsOf(value).some((part) => contains(part, wanted)));
}

/** See `Owner.adopt`. */
export function claim<T>(value: T, claimant: Claimant, holder: Ownable | null): T {
  if (isContainer(value)) return new Claim(claimant, holder).run(value) as T;
  claimant.grow(takeScalar(value));
  return value;
}

/** Throws if it cannot be stored, and otherwise gives its weight. */
function takeScalar(value: unknown): number {
  if (typeof value === "function") storableFunctionName(value as GclFunction);
  return weightOfScalar(value);
}

/** Gives the weight of what the owner has lost. */
export function disown(value: unknown, owner: Owner): number {
  if (!isContainer(value)) return weightOfScalar(value);
  if (value.$owner !== owner) return 0;
  value.$owner = null;
  let weight = CONTAINER_WEIGHT;
  for (const part of partsOf(value)) weight += disown(part, owner);
  return weight;
}
