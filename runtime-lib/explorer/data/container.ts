// Everything with parts looks the same from here: a page, a path and a chart are each written once.

import { Refusal } from "../../tasks/failure.ts";
import type { Axis, Search } from "../protocol.ts";

/** Entries by rank, from 0. Values are as an `any` holds them, or are containers themselves. */
export abstract class Container {
  abstract readonly type: string;
  abstract readonly size: number;
  readonly isRecord: boolean = false;
  readonly keyType: string = "int";
  readonly search: Search = "position";

  abstract valueAt(rank: number): unknown;

  /** What stands for the entry in a path. It should outlast changes to the other entries. */
  stepAt(rank: number): string {
    return String(rank);
  }

  nameAt(rank: number): string {
    return this.stepAt(rank);
  }

  /** The type that the entry is declared with, which is all there is to say of a null. */
  declaredAt(_rank: number): string | undefined {
    return undefined;
  }

  /** -1 if there is no such entry. */
  rankOf(step: string): number {
    return /^\d+$/.test(step) && Number(step) < this.size ? Number(step) : -1;
  }

  find(text: string): Matches {
    if (!/^\d+$/.test(text.trim())) throw new Refusal(400, `\`${text}\` is not a position: write a whole number`);
    return ranks(Math.min(Number(text), this.size), this.size);
  }

  /** Where its entries lie in a chart, if they can be in one. */
  scale(): Scale | null {
    return { axis: "index", xAt: (rank) => rank, countBelow: (x) => Math.min(Math.max(Math.ceil(x), 0), this.size) };
  }
}

export interface Matches {
  readonly count: number;
  rankAt(index: number): number;
}

export interface Scale {
  readonly axis: Axis;
  /** Never decreases with the rank. */
  xAt(rank: number): number;
  countBelow(x: number): number;
}

export function ranks(start: number, end: number): Matches {
  return { count: end - start, rankAt: (index) => start + index };
}

/** A container whose entries have names, in no order that a search or a chart could use. */
export abstract class NamedContainer extends Container {
  override readonly search: Search = "contains";

  override rankOf(step: string): number {
    for (let rank = 0; rank < this.size; rank++) {
      if (this.stepAt(rank) === step) return rank;
    }
    return -1;
  }

  override find(text: string): Matches {
    const wanted = text.toLowerCase();
    const found: number[] = [];
    for (let rank = 0; rank < this.size; rank++) {
      if (this.nameAt(rank).toLowerCase().includes(wanted)) found.push(rank);
    }
    return { count: found.length, rankAt: (index) => found[index] };
  }

  override scale(): Scale | null {
    return null;
  }
}
