// What the text of a number, a duration, a char, a time or a string means.
import type { Reporter } from "../source/diagnostic.ts";
import type { Span } from "../source/source-file.ts";
import { quote } from "./token.ts";
import type { Literal } from "./tree.ts";

const MICROSECONDS_PER_UNIT = new Map([
  ["us", 1n],
  ["ms", 1_000n],
  ["s", 1_000_000n],
  ["min", 60_000_000n],
  ["hour", 3_600_000_000n],
  ["day", 86_400_000_000n],
]);
const HANDLE_TYPES = new Set(["node", "nodeList", "nodeTime", "nodeIndex", "nodeGeo"]);
const LONGEST_NUMBER = 1000;
const QUANTITY = /(\d+)(\.\d*)?(?:[eE]([+-]?\d+))?([^\d]*)/g;

interface Quantity {
  readonly whole: string;
  /** With its dot. */
  readonly fraction: string | undefined;
  readonly exponent: string | undefined;
  readonly suffix: string;
}

/** Reads text that starts with a digit. The 64-bit range is left to the parser, which knows the sign. */
export function readNumber(span: Span, reporter: Reporter): Literal | undefined {
  const text = reporter.file.slice(span);
  if (text.length > LONGEST_NUMBER) {
    reporter.error(span, `a number has at most ${LONGEST_NUMBER} characters`);
    return undefined;
  }
  const quantities = Array.from(
    text.replaceAll("_", "").matchAll(QUANTITY),
    ([, whole, fraction, exponent, suffix]): Quantity => ({ whole, fraction, exponent, suffix }),
  );
  const literal =
    readDuration(quantities, span) ?? (quantities.length === 1 ? readScalar(quantities[0], span) : undefined);
  if (literal === undefined) {
    reporter.error(
      span,
      `${quote(text)} is not a number or a duration`,
      "numbers are decimal, and may end in `f`, `time`, or one of the units `us` `ms` `s` `min` `hour` `day`",
    );
  } else if (literal.kind === "float" && literal.value === Infinity) {
    reporter.error(span, `${quote(text)} is too large for a \`float\``, "write `Infinity` if that is meant");
  }
  return literal;
}

function readScalar({ whole, fraction, exponent, suffix }: Quantity, span: Span): Literal | undefined {
  const isWhole = fraction === undefined && exponent === undefined;
  if (suffix === "f" || (suffix === "" && !isWhole)) {
    return { kind: "float", value: Number(`${whole}${fraction ?? ""}e${exponent ?? 0}`), ...span };
  }
  if (!isWhole) return undefined;
  const value = BigInt(whole);
  if (suffix === "") return { kind: "int", value, ...span };
  if (suffix === "time") return { kind: "time", value, ...span };
  return HANDLE_TYPES.has(suffix) ? { kind: "handle", type: suffix, value, ...span } : undefined;
}

/** Works in decimal, since `5.6 * 1e6` in floating point is not 5600000. */
function readDuration(quantities: readonly Quantity[], span: Span): Literal | undefined {
  let value = 0n;
  for (const { whole, fraction = ".", exponent = "0", suffix } of quantities) {
    const unit = MICROSECONDS_PER_UNIT.get(suffix);
    const power = Number(exponent) - (fraction.length - 1);
    if (unit === undefined || Math.abs(power) > LONGEST_NUMBER) return undefined;
    const digits = BigInt(whole + fraction.slice(1)) * unit;
    const scale = 10n ** BigInt(Math.abs(power));
    value += power >= 0 ? digits * scale : (digits + scale / 2n) / scale;
  }
  return { kind: "duration", value, ...span };
}

/** Reads what stands in single quotes: a char or a time. */
export function readSingleQuoted(span: Span, reporter: Reporter): Literal | undefined {
  const text = readEscapes({ start: span.start + 1, end: span.end - 1 }, reporter);
  if (text.length <= 2 && [...text].length === 1) return { kind: "char", value: text, ...span };
  const value = readTime(text);
  if (value !== undefined) return { kind: "time", value, ...span };
  if (/^\d{4}-/.test(text)) {
    reporter.error(span, `${quote(text)} is not a valid time`, "write it like '2025-05-22' or '2025-05-22T16:47:42Z'");
  } else {
    reporter.error(span, "single quotes hold one character or a time", "write a string in double quotes");
  }
  return undefined;
}

const ISO_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(?::(\d\d)(?:\.(\d{1,9}))?)?(?:Z|([+-]\d\d)(?::?(\d\d))?)?)?$/;

function readTime(text: string): bigint | undefined {
  const match = ISO_TIME.exec(text);
  if (match === null) return undefined;
  const [, day, clock = "00:00", seconds = "00", fraction = "", offsetHours = "+00", offsetMinutes = "00"] = match;
  const milliseconds = Date.parse(`${day}T${clock}:${seconds}${offsetHours}:${offsetMinutes}`);
  // Date.parse takes 30 February for a day in March.
  if (Number.isNaN(milliseconds) || !new Date(day).toISOString().startsWith(day)) return undefined;
  return BigInt(milliseconds) * 1000n + BigInt(fraction.padEnd(6, "0").slice(0, 6));
}

const ESCAPES = new Map(
  Object.entries({
    n: "\n",
    r: "\r",
    t: "\t",
    b: "\b",
    f: "\f",
    0: "\0",
    "\\": "\\",
    '"': '"',
    "'": "'",
    $: "$",
    "/": "/",
  }),
);

/** The text between a literal's quotes. A line break in it is `\n`, however the file was saved. */
export function readEscapes(span: Span, reporter: Reporter): string {
  const text = reporter.file.slice(span);
  return text.replace(/\r\n|\\(x[\da-fA-F]{2}|u[\da-fA-F]{4}|.)/g, (written, code: string | undefined, at: number) => {
    if (code === undefined) return "\n";
    if (code.length > 1) return String.fromCharCode(Number.parseInt(code.slice(1), 16));
    const meaning = ESCAPES.get(code);
    if (meaning !== undefined) return meaning;
    const start = span.start + at;
    reporter.warning(
      { start, end: start + written.length },
      `\`${written}\` is not an escape, so the backslash is kept`,
      `write \`\\${written}\``,
    );
    return written;
  });
}
