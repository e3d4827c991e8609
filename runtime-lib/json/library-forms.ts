// Decoders of the library types whose JSON form is not their fields.

import type { GclDate } from "../std/core/date.ts";
import type { TimeZone } from "../std/core/time-zone.gen.ts";
import { text } from "../text/text.ts";
import { builtin } from "../types/builtin.ts";
import { currentProgram } from "../types/program.ts";
import { anything, type GclEnum, type Type } from "../types/type.ts";
import { GclArray } from "../values/array.ts";
import { GclError } from "../values/error.ts";
import type { Frame } from "../values/frames.ts";
import { readElements } from "./collections.ts";
import { tableDecoder, tensorDecoder } from "./grids.ts";
import { Members, membersAhead } from "./members.ts";
import { readNull, readString, stringOrMember } from "./scalars.ts";
import { LETTER_N, OPEN_OBJECT } from "./scanner.ts";
import { type Decoder, fitting } from "./source.ts";

type Decoders = (type: Type) => Decoder;

/** `undefined` for a type that is read as its fields. */
export function libraryDecoder(type: Type, byFields: Decoder, decoderOf: Decoders): Decoder | undefined {
  // Their classes are found through their types, so that a program that names none of them does not load them.
  if (currentProgram().modules.some((module) => module === type.def.module)) return undefined;
  switch (type.def.qualifiedName) {
    case "core::Error":
      return errorDecoder(decoderOf);
    case "core::Buffer":
      return bufferDecoder(type);
    case "core::Date":
      return dateDecoder(type, byFields);
    case "core::Table":
      return tableDecoder(type, decoderOf);
    case "core::Tensor":
      return tensorDecoder(type, decoderOf);
    default:
      return undefined;
  }
}

function bufferDecoder(type: Type): Decoder {
  return (source) => {
    const buffer = type.create([]) as { add(text: string): void };
    buffer.add(readString(source));
    return buffer;
  };
}

/** Dialect 7 writes a date's fields, and 6 its instant and zone. */
function dateDecoder({ def }: Type, byFields: Decoder): Decoder {
  const readZone = stringOrMember("a time zone", "field", readString);
  const members = new Members("a `Date`", [
    { name: "iso", decode: readString, required: true },
    { name: "timeZone", decode: (source) => (source.peek() === LETTER_N ? readNull(source) : readZone(source)) },
  ]);
  return (source) => {
    if (source.peek() !== OPEN_OBJECT || !membersAhead(source).has("iso")) return byFields(source);
    const start = source.at;
    const [iso, name] = members.read(source) as [string, string | null | undefined];
    const zone = name ? ({ name } as TimeZone) : null;
    return fitting(start, () => (def.implementation as typeof GclDate).parse(iso, null, zone));
  };
}

function errorDecoder(decoderOf: Decoders): Decoder {
  const frameObject = decoderOf(builtin.ErrorFrame);
  const frame: Decoder = (source) =>
    source.peek() === OPEN_OBJECT ? frameObject(source) : frameOf(readString(source));
  const members = new Members("an `Error`", [
    { name: "message", decode: decoderOf(builtin.String.orNull) },
    { name: "stack", decode: (source) => readElements(source, frame) },
    { name: "value", decode: decoderOf(anything) },
    { name: "code", decode: decoderOf(builtin.ErrorCode.orNull) },
  ]);
  return (source) => {
    const [message, stack = [], value = message, code] = members.read(source);
    const frames = new GclArray(builtin.Array.of(builtin.ErrorFrame), stack as unknown[]);
    return new GclError({
      message: (message as string | undefined) ?? text(value ?? ""),
      frames: frames as GclArray<Frame>,
      value,
      code: code as GclEnum | undefined,
    });
  };
}

/** From dialect 6's `name (file.gcl:3:5)`. */
function frameOf(written: string): object {
  const [, name = written, module = null, line = 0, column = 0] =
    /^(\S+) \((?:.*\/)?([^/]*)\.gcl:(\d{1,9}):(\d{1,9})\)$/.exec(written.slice(0, 1000)) ?? [];
  return builtin.ErrorFrame.create([module, name, Number(line), Number(column)]);
}
