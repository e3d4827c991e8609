// Decoders of the library types whose JSON form is not their fields.

import { text } from "../text/text.ts";
import { builtin } from "../types/builtin.ts";
import { anything, type GclEnum, type Type } from "../types/type.ts";
import { GclArray } from "../values/array.ts";
import { GclError } from "../values/error.ts";
import type { Frame } from "../values/frames.ts";
import { readElements } from "./collections.ts";
import { Members } from "./members.ts";
import { readString } from "./scalars.ts";
import { OPEN_OBJECT } from "./scanner.ts";
import type { Decoder } from "./source.ts";

type Decoders = (type: Type) => Decoder;

/** `undefined` for a type that is read as its fields. */
export function libraryDecoder(type: Type, _byFields: Decoder, decoderOf: Decoders): Decoder | undefined {
  return type.def === builtin.Error.def ? errorDecoder(decoderOf) : undefined;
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
