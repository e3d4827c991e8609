// What an operation is, and what it sees of the model while it is linked.

import { fault } from "../../../values/error.ts";
import type { int } from "../../../values/int.ts";
import { type Shape, type ShapeMatcher, shapeText } from "./shape.ts";
import { type ElementType, isReal, type Variable } from "./variable.ts";

export interface Operation {
  /**
   * The shape rule: looks up the operation's variables, checks them, gives its results their shapes, and returns the
   * passes over them. It may be called more than once.
   */
  link(site: Site): Passes;
}

export interface Passes {
  readonly forward: () => void;
  /**
   * Adds to the gradient of each input that has one. It runs only if one has, so an operation with a single input need
   * not ask. Left out, the operation passes on no gradient.
   */
  readonly backward?: () => void;
}

/** An operation that only checks shapes. */
export function shapeCheck(check: (site: Site) => void): Operation {
  return {
    link(site) {
      check(site);
      return { forward() {} };
    },
  };
}

/** Thrown for a variable whose shape is not known yet, so that the operation is linked again after the others. */
export class ShapeUnknown {
  constructor(readonly variable: Variable) {}
}

/** The variables of a layer in one call. */
export interface Scope {
  /** The start of a message. */
  readonly where: string;
  readonly shapes: ShapeMatcher;
  find(name: string): Variable;
}

/** Hands an operation its variables, and records what it does with them. */
export class Site {
  /** All that it reads. */
  readonly reads = new Set<Variable>();
  /** What it reads and passes a gradient to. */
  readonly inputs = new Set<Variable>();
  /** All that it writes, each with the factor of the earlier value that stays in it. */
  readonly writes = new Map<Variable, number>();
  /** What it writes and takes a gradient from. */
  readonly outputs = new Set<Variable>();

  /** `standIns` has copies to read in place of variables that the operation also writes. */
  constructor(
    private readonly scope: Scope,
    private readonly standIns?: ReadonlyMap<Variable, Variable>,
  ) {}

  /** A variable of any type, to which no gradient passes. */
  given(name: string): Variable {
    const found = this.shaped(name);
    const variable = this.standIns?.get(found) ?? found;
    this.reads.add(variable);
    return variable;
  }

  /** An operand of arithmetic, of the same precision as `like`. */
  input(name: string, like?: Variable): Variable {
    const variable = this.given(name);
    if (!isReal(variable.type)) this.refuse(`${variable.label} is ${variable.type}, and arithmetic needs f32 or f64`);
    if (like !== undefined && variable.type !== like.type) {
      this.refuse(`${variable.label} has type ${variable.type}, but ${like.label} has type ${like.type}`);
    }
    this.inputs.add(variable);
    return variable;
  }

  /** A result with the precision of `source`, from which its shape follows. It keeps `carry` times what it held. */
  output(name: string, source: Variable, shape: Shape = source.shape, carry = 0): Variable {
    const variable = this.outputOfAnyPrecision(name, source, shape, carry);
    if (variable.type !== source.type) {
      this.refuse(`${variable.label} has type ${variable.type}, but is computed from ${source.type}`);
    }
    return variable;
  }

  /** The same, for a result that may be declared with the other precision. */
  outputOfAnyPrecision(name: string, source: Variable, shape: Shape, carry = 0): Variable {
    const variable = this.write(name, source.type, source, shape, carry);
    if (!isReal(variable.type)) this.refuse(`${variable.label} is ${variable.type}, and arithmetic needs f32 or f64`);
    this.outputs.add(variable);
    return variable;
  }

  /** Indices or counts, which are `i64` unless they are declared, and have no gradient. */
  wholeNumbers(name: string, source: Variable, shape: Shape, carry = 0): Variable {
    return this.write(name, "i64", source, shape, carry);
  }

  /** A result whose type and shape come from elsewhere. */
  overwritten(name: string): Variable {
    const variable = this.shaped(name);
    this.writes.set(variable, 0);
    return variable;
  }

  fits(variable: Variable, shape: Shape): boolean {
    return this.scope.shapes.fits(variable.shape, shape);
  }

  /** Refuses `variable` unless it has the shape that `other`, or else the layer, calls for. */
  expectShape(variable: Variable, shape: Shape, other?: Variable): void {
    if (this.fits(variable, shape)) return;
    const cause = other ? `${other.label} of shape ${shapeText(other.shape)}` : "the layer";
    this.refuse(`${variable.label} has shape ${shapeText(variable.shape)}, but ${cause} needs ${shapeText(shape)}`);
  }

  expectAxes(variable: Variable, count: number): void {
    if (variable.shape.length === count) return;
    this.refuse(`${variable.label} has shape ${shapeText(variable.shape)}, but needs ${count} axes`);
  }

  /** A negative axis counts from the last. */
  axis(variable: Variable, axis: int): number {
    const count = variable.shape.length;
    if (axis < -count || axis >= count) {
      this.refuse(`${variable.label} of shape ${shapeText(variable.shape)} has no axis ${axis}`);
    }
    return (Number(axis) + count) % count;
  }

  count(field: string, value: int): number {
    return checkedCount(this.scope.where, field, value);
  }

  /** Also for a fault that only a pass can find. */
  refuse(problem: string): never {
    throw fault(`${this.scope.where}: ${problem}`);
  }

  private write(name: string, type: ElementType, source: Variable, shape: Shape, carry: number): Variable {
    const variable = this.scope.find(name);
    if (!variable.hasShape) variable.define(type, shape);
    this.expectShape(variable, shape, source);
    if (this.writes.has(variable)) this.refuse(`${variable.label} cannot hold two results`);
    this.writes.set(variable, carry);
    return variable;
  }

  private shaped(name: string): Variable {
    const variable = this.scope.find(name);
    if (!variable.hasShape) throw new ShapeUnknown(variable);
    return variable;
  }
}

/** A number of things, from 1 to `most`. */
export function checkedCount(where: string, what: string, value: int, most: number = 2 ** 31 - 1): number {
  if (value >= 1 && value <= most) return Number(value);
  throw fault(`${where}: \`${what}\` is ${value}, but must be from 1 to ${most}`);
}
