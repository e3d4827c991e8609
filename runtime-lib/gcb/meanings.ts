// What a file's definitions mean to the program that reads it, whose types may have changed since.
import { objectionsTo } from "../graph/types/changes.ts";
import { type Definition, findNamed, findType } from "../graph/types/definitions.ts";
import { findObjectType, Shape } from "../graph/types/shape.ts";
import { currentProgram } from "../types/program.ts";
import type { Field, Type } from "../types/type.ts";
import { GclArray } from "../values/array.ts";
import { fault } from "../values/error.ts";
import { GclMap } from "../values/map.ts";
import { isInstance } from "../values/object.ts";

/** One definition, from the place in the file where it was given. */
interface Entry {
  readonly position: number;
  readonly text: string;
  meaning?: unknown;
}

/** The catalog of a file's decoder. */
export class Meanings {
  /** Of the value that is being decoded. */
  position = 0;
  /** By number, in the order of the file. */
  private readonly entries = new Map<number, Entry[]>();
  private readonly noLongerNullable = new Map<Field, string>();

  define(id: number, text: string, position: number): void {
    const earlier = this.entries.get(id) ?? [];
    const last = earlier.at(-1);
    if (last === undefined || (last.position < position && last.text !== text)) earlier.push({ position, text });
    this.entries.set(id, earlier);
  }

  shape(id: number): Shape {
    return this.meaning(id) as Shape;
  }

  type(id: number): Type {
    return this.meaning(id) as Type;
  }

  named(id: number): unknown {
    return this.meaning(id);
  }

  /** Refuses a value that has null in a field that was nullable when it was written, and is no longer. */
  checkNulls(value: unknown): void {
    if (this.noLongerNullable.size === 0) return;
    if (value instanceof GclArray || value instanceof GclMap) {
      for (const part of [...value].flat()) this.checkNulls(part);
    } else if (isInstance(value)) {
      for (const field of value.$type.def.storedFields) {
        if (value[field.property] === null) refuse(this.noLongerNullable.get(field));
        else this.checkNulls(value[field.property]);
      }
    }
  }

  private meaning(id: number): unknown {
    const entries = this.entries.get(id) ?? [];
    let index = entries.length - 1;
    while (index >= 0 && entries[index].position > this.position) index--;
    if (index < 0) throw fault("the description of its type is lost");
    entries[index].meaning ??= this.interpret(JSON.parse(entries[index].text));
    return entries[index].meaning;
  }

  private interpret(definition: Definition): unknown {
    const program = currentProgram();
    const { toAnyUse, toNulls = [] } = objectionsTo(definition, program, new Map());
    refuse(toAnyUse);
    if (definition.kind === "container") return findType(program, definition.type);
    if (definition.kind !== "object") return findNamed(program, definition);
    const shape = new Shape(findObjectType(program, definition)!, definition);
    for (const [index, objection] of toNulls) {
      this.noLongerNullable.set(shape.type.def.storedFields[shape.places?.[index] ?? index], objection);
    }
    return shape;
  }
}

function refuse(objection: string | undefined): void {
  if (objection !== undefined) throw fault(objection.replaceAll("the graph holds", "the file holds"));
}
