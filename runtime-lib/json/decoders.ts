// A decoder for each type, prepared once from those of its parts.
import { builtin } from "../types/builtin.ts";
import { currentProgram, type Program } from "../types/program.ts";
import type { FieldFormat, Type } from "../types/type.ts";
import { arrayDecoder, mapDecoder, tupleDecoder } from "./collections.ts";
import { libraryDecoder } from "./library-forms.ts";
import { Members } from "./members.ts";
import { fieldDecoder, functionDecoder, handleDecoder, typeDecoder } from "./references.ts";
import { enumDecoder, geoDecoder, readBool, readChar, readFloat, readInt, readNull, readString } from "./scalars.ts";
import { Flaw, LETTER_N } from "./scanner.ts";
import type { Decoder } from "./source.ts";
import { subtypeDecoder } from "./subtypes.ts";
import { durationDecoder, timeDecoder } from "./times.ts";
import { untypedDecoder } from "./untyped.ts";

/** By program, because what a `_type` names depends on it. */
const prepared = new WeakMap<Program, Map<Type, Decoder>>();

export function decoderOf(type: Type): Decoder {
  const program = currentProgram();
  const known = prepared.get(program) ?? new Map<Type, Decoder>();
  let decode = known.get(type);
  if (decode === undefined) {
    decode = type.nullable ? orNull(type, decoderOf(type.nonNull)) : prepare(type);
    prepared.set(program, known.set(type, decode));
  }
  return decode;
}

function orNull(type: Type, decode: Decoder): Decoder {
  return type.kind === "null" ? decode : (source) => (source.peek() === LETTER_N ? readNull(source) : decode(source));
}

function prepare(type: Type): Decoder {
  switch (type.kind) {
    case "any":
      return notNull(untypedDecoder(decoderOf));
    case "null":
      return readNull;
    case "bool":
      return readBool;
    case "int":
      return readInt;
    case "float":
      return readFloat;
    case "char":
      return readChar;
    case "string":
      return readString;
    case "time":
      return timeDecoder();
    case "duration":
      return durationDecoder();
    case "geo":
      return geoDecoder();
    case "enum":
      return enumDecoder(type);
    case "node":
      return handleDecoder(type);
    case "function":
      return functionDecoder();
    case "type":
      return typeDecoder();
    case "field":
      return fieldDecoder();
    case "array":
      return arrayDecoder(type, decoderOf(type.args[0]));
    case "map":
      return mapDecoder(type, keyDecoder(type.args[0]), decoderOf(type.args[1]));
    default:
      return atFirstUse(() => objectDecoder(type));
  }
}

function notNull(decode: Decoder): Decoder {
  return (source) => {
    if (source.peek() === LETTER_N) throw source.mismatch("a value");
    return decode(source);
  };
}

function keyDecoder(type: Type): Decoder {
  return type.kind === "any" ? readString : decoderOf(type);
}

/** Lets a type contain itself. */
function atFirstUse(make: () => Decoder): Decoder {
  let decode: Decoder | undefined;
  return (source) => {
    decode ??= make();
    return decode(source);
  };
}

function objectDecoder(type: Type): Decoder {
  const { def } = type;
  if (def.spec.resource || def.kind !== "object") {
    return (source) => {
      source.peek();
      throw new Flaw("mismatch", source.at, `a \`${def.name}\` has no JSON form`);
    };
  }
  if (def.spec.abstract) return subtypeDecoder(type, decoderOf);
  const byFields = fieldsDecoder(type);
  if (def === builtin.Tuple.def) return tupleDecoder(type, decoderOf(type.args[0]), decoderOf(type.args[1]), byFields);
  return libraryDecoder(type, byFields, decoderOf) ?? byFields;
}

function fieldsDecoder(type: Type): Decoder {
  const { fields, storedFields } = type.def;
  const list = fields.map((field) => {
    const fieldType = type.resolve(field.type);
    return {
      name: field.name,
      alias: field.spec.name6,
      decode: formattedDecoder(fieldType, field.spec.format),
      required: !fieldType.nullable && fieldType.kind !== "null" && !field.spec.hasDefault,
      index: storedFields.indexOf(field),
    };
  });
  const members = new Members(`a \`${type}\``, list, storedFields.length);
  return (source) => type.create(members.read(source));
}

function formattedDecoder(type: Type, format: FieldFormat | undefined): Decoder {
  if (format === undefined || (type.kind !== "time" && type.kind !== "duration")) return decoderOf(type);
  const decode = type.kind === "time" ? timeDecoder(format) : durationDecoder(format);
  return type.nullable ? orNull(type, decode) : decode;
}
