// What the first rows of a file say of its separator and its line ends.
import { isUtf8 } from "node:buffer";
import type { TextInput } from "../files/text-input.ts";
import type { CsvSettings } from "./settings.ts";

const USUAL = [",", ";", "\t"];
const SAMPLE_ROWS = 10;
/** A small look is enough for most files. */
const HEAD_SIZES = [4 << 10, 64 << 10, 1 << 20];

export interface Dialect {
  readonly separator: string;
  readonly separatorBytes: Uint8Array;
  /** The file chose it, not the program. */
  readonly detected: boolean;
  /** The separator that the file has in place of that one. */
  readonly rival: string | undefined;
  readonly crEndsLines: boolean;
  /** The file starts with a line such as `sep=;`. */
  readonly announced: boolean;
  /** Not counting that line. */
  readonly headerLines: number;
}

/** The first lines, with a char for each byte, and each quoted cell reduced to one letter. */
interface Sample {
  readonly header: string;
  readonly rows: readonly string[];
}

/** Looks at the input from `at`, and stays there. */
export function dialectOf(input: TextInput, settings: CsvSettings): Dialect {
  for (let i = 0; ; i++) {
    const cut = input.fill(HEAD_SIZES[i]);
    const head = input.bytes.toString("latin1", input.at, Math.min(input.at + HEAD_SIZES[i], input.end));
    const { dialect, sample } = examine(head, cut, settings);
    if (!cut || sample.rows.length === SAMPLE_ROWS || i === HEAD_SIZES.length - 1) return dialect;
  }
}

function examine(head: string, cut: boolean, settings: CsvSettings): { dialect: Dialect; sample: Sample } {
  const announcement = /^sep=([^\r\n])(?:[\r\n]|$)/i.exec(head)?.[1];
  const { headerLines: wanted = 0, separator: set } = settings;
  const headerLines = announcement !== undefined && wanted >= 2 ? wanted - 1 : wanted;
  const given = set ?? announcement;
  const givenAsBytes = given === undefined ? "" : spellingIn(head, given);

  const text = withoutQuoted(head, settings.quote ?? '"', [...USUAL, givenAsBytes].join(""), cut);
  const crEndsLines = /^[^\r\n]*\r(?!\n)/.test(text) && !(cut && /^[^\r\n]*\r$/.test(text));
  const lines = text.split(crEndsLines ? /\r\n?|\n/ : /\r?\n/).slice(announcement === undefined ? 0 : 1);
  if (cut && lines.length > headerLines + 1) lines.pop();
  const sample = {
    header: lines.slice(0, headerLines).findLast(isFilled) ?? "",
    rows: lines.slice(headerLines).filter(isFilled).slice(0, SAMPLE_ROWS),
  };

  const found = inEveryRow(sample);
  const rival = hasOnlyBars(sample) ? "|" : set === undefined ? undefined : found;
  const separator = given ?? (isOneDecimalColumn(sample, settings) ? ";" : (found ?? inMostRows(sample) ?? ","));
  const expected = givenAsBytes || separator;
  const dialect = {
    separator,
    separatorBytes: Buffer.from(expected, "latin1"),
    detected: set === undefined,
    rival: rival !== undefined && isAbsent(expected, rival, sample) ? rival : undefined,
    crEndsLines,
    announced: announcement !== undefined,
    headerLines,
  };
  return { dialect, sample };
}

/** The bytes of a char: UTF-8, unless this file has it as a single byte. */
function spellingIn(head: string, char: string): string {
  const utf8 = Buffer.from(char).toString("latin1");
  const wholeLines = Buffer.from(head.replace(/[\x80-\xff]{1,3}$/, ""), "latin1");
  return head.includes(utf8) || !head.includes(char) || isUtf8(wholeLines) ? utf8 : char;
}

function withoutQuoted(head: string, quote: string, separators: string, cut: boolean): string {
  const q = escaped(quote);
  const bounds = `[${escaped(separators)}\\r\\n]`;
  const closing = `${q}(?=[ \\t]*(?:${bounds}|$))${cut ? "|$" : ""}`;
  return head.replace(
    new RegExp(`${q}(?<=(?:^|${bounds}) *${q})[^${q}]*(?:${q}${q}[^${q}]*)*(?:${closing})`, "g"),
    "q",
  );
}

function escaped(text: string): string {
  return [...text].map((char) => `\\x${char.charCodeAt(0).toString(16).padStart(2, "0")}`).join("");
}

function isFilled(line: string): boolean {
  return /[^ ,;\t]/.test(line);
}

function inEveryRow(sample: Sample): string | undefined {
  const lines = USUAL.some((char) => sample.header.includes(char)) ? [sample.header, ...sample.rows] : sample.rows;
  return preferred(
    USUAL.filter((char) => lines.length > 0 && lines.every((line) => line.includes(char))),
    sample,
  );
}

/** For a file with a short row or a title among its first. */
function inMostRows(sample: Sample): string | undefined {
  const { header, rows } = sample;
  const count = (char: string): number => rows.filter((row) => row.includes(char)).length;
  const common = USUAL.filter((char) => 2 * count(char) > rows.length || (count(char) > 0 && header.includes(char)));
  const inHeader = common.filter((char) => header.includes(char));
  return preferred(inHeader.length > 0 ? inHeader : common, sample);
}

/** Bars are never taken for the separator, since they also stand in text, but a reader can be told of them. */
function hasOnlyBars({ header, rows }: Sample): boolean {
  const first = header || (rows[0] ?? "");
  return [first, ...rows].every((line) => line.includes("|")) && !USUAL.some((char) => first.includes(char));
}

/** Split at its commas, such a file would lose its decimals without a sign. */
function isOneDecimalColumn({ header, rows }: Sample, { decimal }: CsvSettings): boolean {
  return decimal === "," && !header.includes(",") && rows.every((row) => /^ *-?[\d.]+(,\d+)? *$/.test(row));
}

function preferred(tied: readonly string[], { rows }: Sample): string | undefined {
  if (tied.length < 2) return tied[0];
  // A comma between two digits may be a decimal one.
  if (tied[0] === "," && rows.some((row) => /(?<!\d),|,(?!\d)/.test(row))) return ",";
  const others = tied.filter((char) => char !== ",");
  const isRegular = (char: string): boolean => new Set(rows.map((row) => row.split(char).length)).size === 1;
  return others.findLast(isRegular) ?? others[0];
}

/** Whether the rows have `set` nowhere, or only as the decimal comma of a file whose header has `found`. */
function isAbsent(set: string, found: string, { header, rows }: Sample): boolean {
  if (set === found || header.includes(set)) return false;
  return (set === "," && header.includes(found)) || !rows.some((row) => row.includes(set));
}
