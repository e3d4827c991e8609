import { ANY, doubted, join, same, type Type } from "../names/types.ts";
import type { Name, Statement } from "../syntax/tree.ts";
import { Flow } from "./flow.ts";

/** Past this many passes, whatever still changes is given up on. Real functions need two or three. */
const PATIENCE = 12;

/**
 * What one pass over a function learns for the next. A local's type is the join of all that is assigned to it, and a
 * loop starts with what holds at its end too; so a function is checked again until a pass learns nothing.
 */
export class Inference {
  private passes = 0;
  private learnt = true;
  private typesChanged = false;
  private readonly assigned = new Map<Name, Type>();
  private readonly loopEnds = new Map<Statement, Flow>();
  private readonly reassigned = new Set<Name>();
  private readonly assumedConstant = new Set<Name>();
  private untyped: Name[] = [];

  get exhausted(): boolean {
    return this.passes > PATIENCE;
  }

  /** Whether another pass is needed; if so, it begins. */
  nextPass(): boolean {
    // A local that was only ever given null says nothing of its type.
    if (!this.learnt || this.exhausted) for (const name of this.untyped) this.widen(name, ANY);
    if (!this.learnt) return false;
    // Facts that were found with narrower types are no longer the ones that matter.
    if (this.typesChanged) this.loopEnds.clear();
    this.learnt = this.typesChanged = false;
    this.untyped = [];
    this.passes++;
    return true;
  }

  /** The type of a local that starts with a value of type `initial`. */
  typeOf(name: Name, initial: Type, annotated: boolean): Type {
    const assigned = this.assigned.get(name);
    if (this.exhausted && this.reassigned.has(name)) return annotated ? doubted(initial, "unsure") : ANY;
    if (annotated) return doubted(initial, assigned?.nulls ?? "never");
    const type = assigned ? join(initial, assigned) : initial;
    if (type.kind === "null") this.untyped.push(name);
    return type;
  }

  /** Notes an assignment to a local whose type is `current` in this pass. */
  assign(name: Name, current: Type, value: Type): void {
    if (!this.reassigned.has(name) && this.assumedConstant.has(name)) this.learnt = true;
    this.reassigned.add(name);
    if (current.kind !== "error" && !same(join(current, value), current)) this.widen(name, value);
  }

  /** Whether a local keeps its first value. If that proves wrong there is another pass. */
  isConstant(name: Name): boolean {
    this.assumedConstant.add(name);
    return !this.reassigned.has(name);
  }

  loopStart(loop: Statement, entry: Flow): Flow {
    return entry.reachable ? entry.merge(this.exhausted ? Flow.empty : (this.loopEnds.get(loop) ?? entry)) : entry;
  }

  loopEnd(loop: Statement, start: Flow, end: Flow): void {
    if (end.implies(start)) return;
    this.loopEnds.set(loop, start.merge(end));
    this.learnt = true;
  }

  private widen(name: Name, value: Type): void {
    const known = this.assigned.get(name);
    const joined = known ? join(known, value) : value;
    if (known && same(known, joined)) return;
    this.assigned.set(name, joined);
    this.learnt = this.typesChanged = true;
  }
}
