// JavaScript text that knows how tightly it binds, so that parentheses appear only where they are needed.

export const Level = {
  comma: 0,
  assignment: 1,
  conditional: 2,
  coalesce: 3,
  or: 4,
  and: 5,
  bitwise: 6,
  equality: 7,
  relation: 8,
  sum: 9,
  product: 10,
  power: 11,
  prefix: 12,
  postfix: 13,
} as const;

export interface Code {
  readonly text: string;
  readonly level: number;
}

const LEVELS: Readonly<Record<string, number>> = {
  "??": Level.coalesce,
  "||": Level.or,
  "&&": Level.and,
  "|": Level.bitwise,
  "===": Level.equality,
  "!==": Level.equality,
  "<": Level.relation,
  "<=": Level.relation,
  ">": Level.relation,
  ">=": Level.relation,
  instanceof: Level.relation,
  "+": Level.sum,
  "-": Level.sum,
  "*": Level.product,
  "/": Level.product,
  "%": Level.product,
  "**": Level.power,
};

export function atom(text: string): Code {
  return { text, level: Level.postfix };
}

/** The text, for a place that needs at least this level. */
export function at(level: number, code: Code): string {
  return code.level >= level ? code.text : `(${code.text})`;
}

export function binary(left: Code, operator: string, right: Code): Code {
  const level = LEVELS[operator];
  // JavaScript refuses `-a ** b`, and `??` beside `||` or `&&`. A quotient under `|` just reads better enclosed.
  const leftLevel = operator === "**" ? Level.postfix : operator === "|" ? Level.power : level;
  const enclosed = (side: Code, least: number): string =>
    at(operator === "??" && side.level > level ? Math.max(least, Level.bitwise) : least, side);
  return { text: `${enclosed(left, leftLevel)} ${operator} ${enclosed(right, level + 1)}`, level };
}

export function prefixed(operator: string, operand: Code): Code {
  // `- -a` must not become `--a`.
  return { text: `${operator}${at(operator === "-" ? Level.postfix : Level.prefix, operand)}`, level: Level.prefix };
}

/** Always enclosed where it is an operand: `a as T < b` would start type arguments. */
export function asType(value: Code, type: string): Code {
  return { text: `${at(Level.prefix, value)} as ${type}`, level: Level.conditional };
}

function grouped(digits: string): string {
  return /^-?\d{6,}$/.test(digits) ? digits.replace(/\B(?=(\d{3})+$)/g, "_") : digits;
}

export function numberCode(value: number | bigint): Code {
  const isSafe = typeof value === "number" || (value <= Number.MAX_SAFE_INTEGER && value >= Number.MIN_SAFE_INTEGER);
  const text = Object.is(value, -0) ? "-0" : `${grouped(String(value))}${isSafe ? "" : "n"}`;
  return { text, level: text.startsWith("-") ? Level.prefix : Level.postfix };
}
