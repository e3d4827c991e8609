// Values for which no type is declared.
import { QUOTE } from "../parsing/bytes.ts";
import { builtin } from "../types/builtin.ts";
import { anything, type Kind, type Type, type TypeDef } from "../types/type.ts";
import { GclArray } from "../values/array.ts";
import { GclMap } from "../values/map.ts";
import { readElements } from "./collections.ts";
import { typeNamed } from "./references.ts";
import { readAnyNumber, readBool, readNull } from "./scalars.ts";
import { CLOSE_OBJECT, LETTER_F, LETTER_N, LETTER_T, OPEN_ARRAY, OPEN_OBJECT } from "./scanner.ts";
import type { Decoder, JsonSource } from "./source.ts";

/** The kinds that an object's `_type` can turn it into. */
const LABELLED: readonly Kind[] = ["object", "enum", "time", "duration", "geo", "node"];

export function untypedDecoder(decoderOf: (type: Type) => Decoder): Decoder {
  const mapType = builtin.Map.of(builtin.String, anything);
  const labelled = new Map<string, TypeDef>();

  function readValue(source: JsonSource): unknown {
    const byte = source.peek();
    if (byte === QUOTE) return source.string();
    if (byte === OPEN_OBJECT) return readObject(source);
    if (byte === OPEN_ARRAY) return new GclArray(builtin.Array, readElements(source, readValue));
    if (byte === LETTER_T || byte === LETTER_F) return readBool(source);
    if (byte === LETTER_N) return readNull(source);
    if (source.atNumber()) return readAnyNumber(source);
    throw source.unexpected("a value");
  }

  function readObject(source: JsonSource): unknown {
    const earlier = source.recall(anything);
    if (earlier !== undefined) return earlier;
    const { at, depth } = source;
    const map = new GclMap<string, unknown>(mapType);
    for (let more = source.open(CLOSE_OBJECT); more; more = source.next(CLOSE_OBJECT)) {
      const name = source.name();
      const value = readValue(source);
      const def = name === "_type" && typeof value === "string" ? typeFor(value, source) : undefined;
      if (def !== undefined) {
        source.at = at;
        source.depth = depth;
        const decode = decoderOf(def.type);
        // Members that came before the label are now read a second time.
        return map.size() === 0 ? decode(source) : source.remember(anything, decode);
      }
      map.set(name, value);
    }
    return map;
  }

  function typeFor(label: string, { options }: JsonSource): TypeDef | undefined {
    const def = options.ignoreTypes ? undefined : (labelled.get(label) ?? typeNamed(label));
    if (def === undefined || !LABELLED.includes(def.kind) || def.spec.resource) return undefined;
    labelled.set(label, def);
    return def.kind === "node" && options.vetNode ? undefined : def;
  }

  return readValue;
}
