import { GclEnum, type Type } from "../../types/type.ts";
import { fault } from "../../values/error.ts";
import { defineNamed } from "./catalog.ts";
import { type Definition, defineObject, nameOfDef, nameOfType } from "./definitions.ts";
import { Shape } from "./shape.ts";

/** An encoder's catalog for values that carry their definitions with them. Unlike the graph's, it takes `@volatile` types. */
export class PortableCatalog {
  /** By number. */
  readonly definitions: Definition[] = [];
  private readonly ids = new Map<object, number>();
  private readonly shapes: Shape[] = [];

  constructor(
    /** What is done with the values, for a message: "written". */
    private readonly use: string,
    /** For a function, a type or a field. */
    private readonly define: (value: object) => Definition = defineNamed,
  ) {}

  idOfType(type: Type): number {
    return this.ids.get(type) ?? this.learnType(type);
  }

  idOfNamed(value: object): number {
    return this.ids.get(value) ?? this.learn(value, value instanceof GclEnum ? defineEntry(value) : this.define(value));
  }

  shape(id: number): Shape {
    return this.shapes[id];
  }

  private learnType(type: Type): number {
    if (type.def.spec.resource) {
      throw fault(`a \`${type.def.name}\` cannot be ${this.use}: it holds more than its fields`);
    }
    if (type.kind !== "object") return this.learn(type, { kind: "container", type: nameOfType(type) });
    const definition = defineObject(type);
    const id = this.learn(type, definition);
    const shape = new Shape(type, definition);
    // `@precision` is about room in the graph; a copy is exact.
    this.shapes[id] = { ...shape, precisions: shape.precisions.map(() => 0) };
    return id;
  }

  private learn(subject: object, definition: Definition): number {
    this.ids.set(subject, this.definitions.length);
    return this.definitions.push(definition) - 1;
  }
}

function defineEntry({ $type, name }: GclEnum): Definition {
  return { kind: "entry", of: nameOfDef($type.def), name };
}
