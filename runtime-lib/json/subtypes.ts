// Which subtype of an abstract type an object is.
import { QUOTE, quoted } from "../parsing/bytes.ts";
import { currentProgram } from "../types/program.ts";
import { anything, slot, type Type, type TypeDef } from "../types/type.ts";
import { membersAhead } from "./members.ts";
import { CLOSE_OBJECT, Flaw, OPEN_OBJECT } from "./scanner.ts";
import type { Decoder, JsonSource } from "./source.ts";

interface Candidate {
  readonly def: TypeDef;
  readonly decode: Decoder;
}

export function subtypeDecoder(parent: Type, decoderOf: (type: Type) => Decoder): Decoder {
  const candidates: Candidate[] = currentProgram()
    .types.filter((def) => !def.spec.abstract && def.extends(parent.def))
    .map((def) => ({ def, decode: decoderOf(heirOf(parent, def)) }));
  const byName = new Map<string | undefined, Candidate>();
  for (const candidate of candidates.toReversed()) {
    const { name, module, qualifiedName } = candidate.def;
    for (const spelling of [name, qualifiedName, `${module.name}.${name}`]) byName.set(spelling, candidate);
  }

  function byLabel(label: string, start: number): Candidate {
    const found = byName.get(label);
    if (found) return found;
    throw new Flaw("mismatch", start, `\`_type\` is ${quoted(label)}, which is none of ${namesOf(candidates)}`);
  }

  function byShape(source: JsonSource): unknown {
    return bestFit(source, parent, candidates);
  }

  return (source) => {
    if (source.peek() !== OPEN_OBJECT) throw source.mismatch(`a \`${parent}\``);
    const leading = leadingLabel(source);
    if (leading !== undefined) return byLabel(leading, source.at).decode(source);
    const members = membersAhead(source);
    const label = stringAt(source, members.get("_type"));
    const named = label === undefined ? byName.get(stringAt(source, members.get("type"))) : byLabel(label, source.at);
    return named ? named.decode(source) : (source.recall(parent) ?? source.remember(parent, byShape));
  };
}

/** `def` with the type arguments that it hands on to `parent`. */
function heirOf(parent: Type, def: TypeDef): Type {
  if (def.parameters.length === 0) return def.type;
  const inherited = def.type.slots.length - def.parameters.length;
  const own = def.parameters.map((_, index) => slot(inherited + index));
  const { slots } = def.apply(own);
  return def.apply(own.map((parameter) => parent.slots[slots.indexOf(parameter)] ?? anything));
}

/** The `_type` of the object ahead, if that is its first member, as it is in all that we write. Stays in place. */
function leadingLabel(source: JsonSource): string | undefined {
  const { at, depth } = source;
  const label = source.open(CLOSE_OBJECT) && source.name() === "_type" ? stringAt(source, source.at) : undefined;
  source.at = at;
  source.depth = depth;
  return label;
}

function stringAt(source: JsonSource, at: number | undefined): string | undefined {
  if (at === undefined) return undefined;
  const start = source.at;
  source.at = at;
  const text = source.peek() === QUOTE ? source.string() : undefined;
  source.at = start;
  return text;
}

/** Of the subtypes that the object fits, the one that leaves the fewest members unused. */
function bestFit(source: JsonSource, parent: Type, candidates: readonly Candidate[]): unknown {
  const names = [...membersAhead(source).keys()];
  const fits = candidates.flatMap(({ def, decode }) => {
    const outcome = source.attempt(decode);
    return outcome instanceof Flaw
      ? []
      : [{ def, unused: names.filter((name) => !def.field(name)).length, ...outcome }];
  });
  const fewest = Math.min(...fits.map(({ unused }) => unused));
  const best = fits.filter(({ unused }) => unused === fewest);
  if (best.length === 0) {
    throw new Flaw("mismatch", source.at, `the object fits no subtype of \`${parent}\`: ${namesOf(candidates)}`);
  }
  if (best.length > 1) {
    throw new Flaw("mismatch", source.at, `the object fits ${namesOf(best)} alike; name one in a member \`_type\``);
  }
  source.at = best[0].end;
  return best[0].value;
}

function namesOf(types: readonly { def: TypeDef }[]): string {
  return types.map(({ def }) => `\`${def.name}\``).join(", ") || "(there is none)";
}
