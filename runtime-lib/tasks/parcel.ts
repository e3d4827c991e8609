// Values on their way to another thread, or to a later time: deep copies with their exact types.
import { Decoder } from "../graph/codec/decoder.ts";
import { Encoder } from "../graph/codec/encoder.ts";
import { defineNamed } from "../graph/types/catalog.ts";
import { type Definition, findNamed, findType } from "../graph/types/definitions.ts";
import { PortableCatalog } from "../graph/types/portable.ts";
import { findObjectType, Shape } from "../graph/types/shape.ts";
import { ByteReader } from "../store/encoding/bytes.ts";
import { currentProgram } from "../types/program.ts";
import type { GclFunction } from "../types/signature.ts";
import type { Type } from "../types/type.ts";
import { functionName, functionNamed } from "./functions.ts";

/** One value in the graph's encoding, with the definitions that it refers to. It can be cloned. */
export interface Parcel {
  readonly bytes: Uint8Array;
  readonly definitions: readonly Definition[];
}

/** Takes a value as an `any` holds it. Unlike the graph, a parcel takes lambdas and `@volatile` types. */
export function pack(value: unknown): Parcel {
  const catalog = new PortableCatalog("passed to or from a job or task", defineValue);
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

function defineValue(value: object): Definition {
  return typeof value === "function"
    ? { kind: "function", name: functionName(value as GclFunction) }
    : defineNamed(value);
}
