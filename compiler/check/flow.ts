// What is known at one point of a function, beyond the declared types.
import { type Nulls, sameBase, type Type, weaker } from "../names/types.ts";

export interface Fact {
  readonly nulls: Nulls;
  /** A narrower type than the declared one. */
  readonly type?: Type;
  /** TypeScript's own narrowing does not find this, so the generated code has to say it. */
  readonly asserted?: boolean;
  /**
   * TypeScript knows more of it than the checker does, and would refuse code that GCL does not mind: its very `value`,
   * which matters only to comparisons, or a `type` such as `null`, `never` or a union, which every read has to cast away.
   */
  readonly pinned?: "value" | "type";
}

/**
 * Facts by path. A path starts at a local, `this` or a module variable, and goes on with `.field` and `.*` steps.
 * Flows never change, so keeping one is enough to come back to it.
 */
export class Flow {
  static readonly empty = new Flow(new Map(), true);
  static readonly unreachable = new Flow(new Map(), false);

  private constructor(
    private readonly facts: ReadonlyMap<string, Fact>,
    readonly reachable: boolean,
  ) {}

  get(path: string | undefined): Fact | undefined {
    return path === undefined ? undefined : this.facts.get(path);
  }

  with(path: string | undefined, fact: Fact): Flow {
    if (path === undefined) return this;
    return new Flow(new Map(this.facts).set(path, this.reachable ? fact : unseen(fact)), this.reachable);
  }

  /** Past a jump. The facts stay, so that code which is merely switched off draws no new errors. */
  ended(): Flow {
    return new Flow(new Map([...this.facts].map(([path, fact]) => [path, unseen(fact)])), false);
  }

  /** Forgets a path that was written to, and everything below it. */
  without(path: string): Flow {
    const kept = [...this.facts].filter(([known]) => known !== path && !known.startsWith(`${path}.`));
    return kept.length === this.facts.size ? this : new Flow(new Map(kept), this.reachable);
  }

  /** What holds whichever of the two ways led here. */
  merge(other: Flow): Flow {
    if (this === other || !other.reachable) return this;
    if (!this.reachable) return other;
    const facts = new Map<string, Fact>();
    for (const [path, mine] of this.facts) {
      const theirs = other.facts.get(path);
      if (theirs) facts.set(path, mergeFacts(mine, theirs));
    }
    return new Flow(facts, true);
  }

  /** Whether everything that `other` knows is known here too. */
  implies(other: Flow): boolean {
    if (!this.reachable) return true;
    return [...other.facts].every(([path, theirs]) => {
      const mine = this.facts.get(path);
      const merged = mine && mergeFacts(theirs, mine);
      const sameDoubts = merged?.nulls === theirs.nulls && !merged.asserted === !theirs.asserted;
      return sameDoubts && merged.type === theirs.type && merged.pinned === theirs.pinned;
    });
  }
}

/** TypeScript narrows nothing in code that cannot be reached. */
function unseen(fact: Fact): Fact {
  return { ...fact, asserted: true };
}

function mergeFacts(a: Fact, b: Fact): Fact {
  const type = a.type && b.type && sameBase(a.type, b.type) ? a.type : undefined;
  const isUnion = [a, b].every((fact) => fact.type || fact.pinned === "type") && (!type || a.pinned || b.pinned);
  const pinned = isUnion ? "type" : a.pinned && b.pinned && "value";
  return { nulls: weaker(a.nulls, b.nulls), type, asserted: a.asserted || b.asserted, pinned };
}
