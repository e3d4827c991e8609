// One thread's translation between the program and the graph's definitions.
//
// A definition is written by the first transaction that needs it, and commits or rolls back with that. Two threads may
// give the same thing two numbers; that costs a few bytes and saves them from ever having to agree.

import type { NodeTable } from "../../store/node-table.ts";
import { signaturesOf } from "../../types/module.ts";
import type { Program } from "../../types/program.ts";
import type { GclFunction } from "../../types/signature.ts";
import { Field, GclEnum, type Type, TypeDef } from "../../types/type.ts";
import { fault } from "../../values/error.ts";
import { NodeKind } from "../codec/node-kind.ts";
import { readDefinition, readDefinitionTexts, writeDefinition } from "./definition-table.ts";
import {
  type Definition,
  defineObject,
  findNamed,
  findType,
  nameOfDef,
  nameOfType,
  type VariableDefinition,
} from "./definitions.ts";
import { findObjectType, Shape } from "./shape.ts";

/** A definition that this thread has written values under. */
interface Known {
  readonly id: number;
  readonly text: string;
  /** The last transaction that made sure that the graph has it. */
  presentIn: number;
}

export class Catalog {
  private transaction = 0;
  private readonly byType: (Known | undefined)[] = [];
  private readonly bySubject = new Map<object, Known>();
  /** By number, what each was found to mean. */
  private readonly shapes: (Shape | undefined)[] = [];
  private readonly kinds: (NodeKind | undefined)[] = [];
  private readonly types: (Type | undefined)[] = [];
  private readonly values: unknown[] = [];

  constructor(
    private readonly table: NodeTable,
    readonly program: Program,
  ) {}

  begin(): void {
    this.transaction++;
  }

  /** The number of the type of an object, array, map or node. */
  idOfType(type: Type): number {
    const known = this.byType[type.id] ?? this.learnType(type);
    return known.presentIn === this.transaction ? known.id : this.ensure(known);
  }

  /** The number of an enum entry, function, type or field, as a value. */
  idOfNamed(value: object): number {
    return this.idOf(value, defineNamed);
  }

  /** The number of anything else; `define` is called only once for each `subject`. */
  idOf<S extends object>(subject: S, define: (subject: S) => Definition): number {
    let known = this.bySubject.get(subject);
    if (known === undefined) {
      known = this.learn(define(subject));
      this.bySubject.set(subject, known);
    }
    return known.presentIn === this.transaction ? known.id : this.ensure(known);
  }

  shape(id: number): Shape {
    return this.shapes[id] ?? this.readShape(id);
  }

  /** The type of an array, map or node. */
  type(id: number): Type {
    this.types[id] ??= this.interpret(id, (found) =>
      "type" in found ? findType(this.program, found.type) : undefined,
    );
    return this.types[id];
  }

  nodeKind(id: number): NodeKind {
    return this.kinds[id] ?? this.readKind(id);
  }

  named(id: number): unknown {
    this.values[id] ??= this.interpret(id, (found) => findNamed(this.program, found));
    return this.values[id];
  }

  variable(id: number): VariableDefinition {
    this.values[id] ??= readDefinition(this.table, id);
    return this.values[id] as VariableDefinition;
  }

  private readShape(id: number): Shape {
    this.shapes[id] = this.interpret(id, (found) => {
      if (found.kind !== "object") return undefined;
      const type = findObjectType(this.program, found);
      return type && new Shape(type, found);
    });
    return this.shapes[id];
  }

  private readKind(id: number): NodeKind {
    this.kinds[id] = new NodeKind(this.type(id), this);
    return this.kinds[id];
  }

  private interpret<T>(id: number, meaningOf: (definition: Definition) => T | undefined): T {
    const definition = readDefinition(this.table, id);
    const meaning = definition === undefined || definition.retired ? undefined : meaningOf(definition);
    if (meaning !== undefined) return meaning;
    throw fault("this node is no longer part of the graph, and holds a type that the program has changed since");
  }

  private learnType(type: Type): Known {
    refuseUnstorable(type.def);
    const known = this.learn(
      type.kind === "object" ? defineObject(type) : { kind: "container", type: nameOfType(type) },
    );
    this.byType[type.id] = known;
    return known;
  }

  private learn(definition: Definition): Known {
    const text = JSON.stringify(definition);
    const stored = [...readDefinitionTexts(this.table)].find((entry) => entry[1] === text);
    return { id: stored?.[0] ?? this.table.pager.ids.take("definition", 1), text, presentIn: 0 };
  }

  private ensure(known: Known): number {
    if (!this.table.slots.find(-known.id)) writeDefinition(this.table, known.id, known.text);
    known.presentIn = this.transaction;
    return known.id;
  }
}

export function refuseUnstorable({ name, spec }: TypeDef): void {
  if (spec.volatile) throw fault(`a \`${name}\` cannot be stored in the graph, because the type is @volatile`);
  if (spec.resource) throw fault(`a \`${name}\` cannot be stored in the graph, because it holds more than its fields`);
}

export function defineNamed(value: object): Definition {
  if (value instanceof GclEnum) {
    refuseUnstorable(value.$type.def);
    return { kind: "entry", of: nameOfDef(value.$type.def), name: value.name };
  }
  if (value instanceof Field) return { kind: "field", of: nameOfDef(value.owner), name: value.name };
  if (value instanceof TypeDef) return { kind: "type", name: nameOfDef(value) };
  if (typeof value === "function") return { kind: "function", name: storableFunctionName(value as GclFunction) };
  throw fault(`a JavaScript ${value.constructor?.name ?? "object"} is not a GCL value, and cannot be stored`);
}

export function storableFunctionName(value: GclFunction): string {
  const [signature] = signaturesOf(value);
  if (signature !== undefined && !signature.spec.lambda) return signature.qualifiedName;
  throw fault("a function without a name cannot be stored in the graph; declare it with `fn name(…)`");
}
