// Every kind of layer comes down to the same thing: variables, proxies and operations.

import type { GclArray } from "../../../values/array.ts";
import { fault } from "../../../values/error.ts";
import type { int } from "../../../values/int.ts";
import type { GclObject } from "../../../values/object.ts";
import { withHint } from "./hint.ts";
import type { Draw, Fan, Initializer } from "./initializers.ts";
import type { ComputeInitializer } from "./model.gen.ts";
import type { Shape } from "./shape.ts";
import { checkedCount, type Operation } from "./site.ts";
import { ARRAYS, type ElementType, isReal, type Role, Variable } from "./variable.ts";

export interface Layer {
  describe(blueprint: Blueprint): void;
}

export interface ProxyRule {
  /** What its variable must be. */
  readonly type?: ElementType;
  /** This layer's settings do not use it, so a call need not bind it. */
  readonly unused?: boolean;
}

export interface Penalty {
  readonly l1: number | null;
  readonly l2: number | null;
}

export interface Trainable {
  readonly variable: Variable;
  readonly l1: number;
  readonly l2: number;
  /** Consecutive parts, each drawn in its own way. */
  readonly parts: readonly { readonly size: number; readonly draw: Draw }[];
}

export class Blueprint {
  readonly variables = new Map<string, Variable>();
  readonly proxies = new Map<string, ProxyRule>();
  /** Each with the start of its messages. */
  readonly operations: { readonly operation: Operation; readonly where: string }[] = [];
  readonly trainables: Trainable[] = [];
  /** The values that variables start with, where those are not zeros. */
  readonly presets = new Map<Variable, readonly number[]>();
  readonly where: string;

  constructor(readonly name: string) {
    this.where = `in layer \`${name}\``;
  }

  declare(name: string, type: ElementType, shape: Shape, role: Role = "plain"): Variable {
    const variable = new Variable(this.name, name, role).define(type, shape);
    this.claim(name);
    this.variables.set(name, variable);
    return variable;
  }

  /** A variable that takes its type and shape from the operation that writes it. Gives its name back. */
  computed(name: string): string {
    this.claim(name);
    this.variables.set(name, new Variable(this.name, name));
    return name;
  }

  /** Gives a variable a second name. */
  alias(name: string, original: string): void {
    this.claim(name);
    this.variables.set(name, this.variables.get(original)!);
  }

  proxy(name: string, proxy: ProxyRule = {}): void {
    this.claim(name);
    this.proxies.set(name, proxy);
  }

  trainable(
    variable: Variable,
    parts: readonly { size: number; fan: Fan }[],
    initializer: ComputeInitializer,
    penalty: Penalty | null,
  ): void {
    if (!isReal(variable.type)) this.refuse(`the trainable \`${variable.name}\` is ${variable.type}, not f32 or f64`);
    const drawn = builtIn<Initializer>(initializer, "drawFor", this.where);
    variable.gradient = variable.twin();
    this.trainables.push({
      variable,
      l1: penalty?.l1 ?? 0,
      l2: penalty?.l2 ?? 0,
      parts: parts.map(({ size, fan }) => ({ size, draw: drawn.drawFor(fan) })),
    });
  }

  add(operation: Operation, where: string = this.where): void {
    this.operations.push({ operation, where });
  }

  elementType(type: { readonly name: string }): ElementType {
    if (!(type.name in ARRAYS)) this.refuse(`an engine has no variables of type ${type.name}`);
    return type.name as ElementType;
  }

  count(field: string, value: int, most?: number): number {
    return checkedCount(this.where, field, value, most);
  }

  has(name: string): boolean {
    return this.variables.has(name) || this.proxies.has(name);
  }

  /** The message for a name that it does not have. */
  lacks(name: string): string {
    return `layer \`${this.name}\` has no variable ${withHint(name, [...this.variables.keys(), ...this.proxies.keys()])}`;
  }

  refuse(problem: string): never {
    throw fault(`${this.where}: ${problem}`);
  }

  private claim(name: string): void {
    if (this.has(name)) this.refuse(`two variables are named \`${name}\``);
  }
}

/** A program can extend `ComputeLayer` and the other abstract types, but an engine cannot run the result. */
export function builtIn<Kind>(value: GclObject, method: keyof Kind & string, where: string): Kind {
  if (method in value && value.$type.def.module.name === value.$type.def.parent?.def.module.name) return value as Kind;
  throw fault(`${where}: \`${value.$type}\` is not one of the library's types, so an engine cannot use it`);
}

/** The elements of a model's array, which a cast or `Array::new(size)` may have left null. */
export function present<T>(array: GclArray<T>, field: string, where: string): readonly T[] {
  if (array.elements.includes(null as T)) throw fault(`${where}: \`${field}\` holds a null`);
  return array.elements;
}
