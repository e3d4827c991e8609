// Writes the GCL source of a type whose fields are a file's columns.
import type { FieldFormat } from "../types/type.ts";
import type { CsvSettings } from "./settings.ts";

export interface FieldSource {
  /** Any text; it is made into a name. */
  readonly name?: string;
  readonly type: string;
  readonly nullable: boolean;
  readonly format?: FieldFormat;
  /** Makes it an enum of these texts. */
  readonly entries?: readonly string[];
  readonly remark?: string;
}

/** Words that would be taken for a modifier at the start of a member. */
const MODIFIERS = ["abstract", "fn", "native", "private", "static"];

export function recordSource(fields: readonly FieldSource[], settings: CsvSettings): string {
  const fieldNames = new Names();
  const enums: string[] = [];
  const members = fields.flatMap((field, index) => {
    const name = fieldNames.take(field.name ?? "", `column_${index + 1}`);
    // The prefix keeps a column called `time` or `user` from hiding a library's type.
    const type = field.entries ? `Record_${name}` : field.type;
    if (field.entries) enums.push(enumSource(type, field.entries));
    return [
      ...(field.remark === undefined ? [] : [`// ${field.remark.replace(/[\r\n]/g, " ")}`]),
      ...formatAnnotation(field.format ?? {}),
      `${name}: ${type}${field.nullable && type !== "null" ? "?" : ""};`,
    ];
  });
  return [`// Read it with ${formatLiteral(settings)}.\n@volatile\n${block("type Record", members)}`, ...enums].join(
    "\n",
  );
}

function enumSource(name: string, texts: readonly string[]): string {
  // A cell is matched with names before values, so no name may be another entry's text.
  const names = new Names(texts);
  const entries = texts.map((text) => (isName(text) ? `${text};` : `${names.take(text, "value")}(${literal(text)});`));
  return block(`enum ${name}`, entries);
}

function block(head: string, lines: readonly string[]): string {
  return `${head} {\n${lines.map((line) => `  ${line}\n`).join("")}}\n`;
}

function formatAnnotation({ unit, pattern, zone }: FieldFormat): string[] {
  if (unit !== undefined) return [`@format(DurationUnit::${unit})`];
  if (zone !== undefined) return [`@format(${literal(pattern ?? "%+")}, TimeZone::${literal(zone)})`];
  return pattern === undefined ? [] : [`@format(${literal(pattern)})`];
}

function formatLiteral({ headerLines, separator, quote, decimal, thousands }: CsvSettings): string {
  const marks = Object.entries({
    separator,
    string_delimiter: quote === '"' ? undefined : quote,
    decimal_separator: decimal,
    thousands_separator: thousands,
  }).flatMap(([name, mark]) => (mark === undefined ? [] : [`${name}: '${escaped(mark, /['\\]|\p{Cc}/gu)}'`]));
  return `CsvFormat { ${[`header_lines: ${headerLines ?? 0}`, ...marks].join(", ")} }`;
}

function literal(text: string): string {
  return `"${escaped(text, /["\\$]|\p{Cc}/gu)}"`;
}

function escaped(text: string, special: RegExp): string {
  return text.replace(special, (char) => {
    if (char === "\t") return "\\t";
    return /\p{Cc}/u.test(char) ? `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}` : `\\${char}`;
  });
}

function isName(text: string): boolean {
  return /^[A-Za-z_]\w*$/.test(text) && text !== "_" && !MODIFIERS.includes(text);
}

/** Hands out names that are valid and differ from each other. */
class Names {
  private readonly taken: Set<string>;

  constructor(taken: readonly string[] = []) {
    this.taken = new Set(taken);
  }

  take(text: string, fallback: string): string {
    const plain = text
      .normalize("NFKD")
      .replace(/\p{M}/gu, "")
      .replace(/\W+/g, "_")
      .slice(0, 60)
      .replace(/^_+|_+$/g, "");
    const stem = isName(text) ? text : plain === "" ? fallback : isName(plain) ? plain : `_${plain}`;
    let name = stem;
    for (let suffix = 2; this.taken.has(name); suffix++) name = `${stem}_${suffix}`;
    this.taken.add(name);
    return name;
  }
}
