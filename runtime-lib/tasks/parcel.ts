// Values on their way to another thread, or to a later time: deep copies with their exact types.
import { Decoder } from "../graph/codec/decoder.ts";
import { Encoder } from "../graph/codec/encoder.ts";
import { defineNamed } from "../graph/types/catalog.ts";
import {
  type Definition,
  defineObject,
  findNamed,
  findType,
  nameOfDef,
  nameOfType,
} from "../graph/types/definitions.ts";
import { findObjectType, Shape } from "../graph/types/shape.ts";
import { ByteReader } from "../store/encoding/bytes.ts";
import { currentProgram } from "../types/program.ts";
import type { GclFunction } from "../types/signature.ts";
import { GclEnum, type Type } from "../types/type.ts";
import { fault } from "../values/error.ts";
import { functionName, functionNamed } from "./functions.ts";

/** One value in the graph's encoding, with the definitions that it refers to. It can be cloned. */
export interface Parcel {
  readonly bytes: Uint8Array;
  readonly definitions: readonly Definition[];
}

/** Takes a value as an `any` holds it. Unlike the graph, a parcel takes lambdas and `@volatile` types. */
export function pack(value: unknown): Parcel {
  const catalog = new PackingCatalog();
  const encoder = new Encoder(catalog);
  const out = encoder.start();
  encoder.value(value, false);
  return { bytes: new Uint8Array(out.bytes.subarray(0, out.end)), definitions: catalog.definitions };
}

export function unpack({ bytes, definitions }: Parcel): unknown {
  const meanings = definitions.map(meaningOf);
  const catalog = {
    shape: (id: number): Shape => meanings[id] as Shape,
    type: (id: number): Type => meanings[id] as Type,
    named: (id: number): unknown => meanings[id],
  };
  const input = new ByteReader(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  return new Decoder(input, catalog, null).value(false);
}

function meaningOf(definition: Definition): unknown {
  const program = currentProgram();
  if (definition.kind === "function") return functionNamed(definition.name).value;
  if (definition.kind === "container") return findType(program, definition.type);
  if (definition.kind === "object") return new Shape(findObjectType(program, definition)!, definition);
  return findNamed(program, definition);
}

class PackingCatalog {
  readonly definitions: Definition[] = [];
  private readonly ids = new Map<object, number>();
  private readonly shapes: Shape[] = [];

  idOfType(type: Type): number {
    return this.ids.get(type) ?? this.learnType(type);
  }

  idOfNamed(value: object): number {
    return this.ids.get(value) ?? this.learn(value, defineValue(value));
  }

  shape(id: number): Shape {
    return this.shapes[id];
  }

  private learnType(type: Type): number {
    if (type.def.spec.resource) {
      throw fault(`a \`${type.def.name}\` cannot be passed to or from a job or task: it holds more than its fields`);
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

function defineValue(value: object): Definition {
  if (value instanceof GclEnum) return { kind: "entry", of: nameOfDef(value.$type.def), name: value.name };
  return typeof value === "function"
    ? { kind: "function", name: functionName(value as GclFunction) }
    : defineNamed(value);
}
