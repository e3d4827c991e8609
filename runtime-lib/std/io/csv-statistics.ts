// Counts what the columns of CSV files hold.
import { tryParseTime } from "../../calendar/parse.ts";
import { plainNumeral } from "../../csv/numerals.ts";
import { Rows } from "../../csv/rows.ts";
import type { CsvSettings } from "../../csv/settings.ts";
import { survey } from "../../csv/survey.ts";
import * as io from "../../declared/io.gen.ts";
import * as util from "../../declared/util.gen.ts";
import { TextInput } from "../../files/text-input.ts";
import { exactInt, nonFinite } from "../../parsing/numbers.ts";
import { builtin } from "../../types/builtin.ts";
import { GclArray } from "../../values/array.ts";
import { asString, isInt } from "../../values/cast.ts";
import { type Char, char } from "../../values/char.ts";
import { box } from "../../values/float.ts";
import type { int } from "../../values/int.ts";
import { GclMap } from "../../values/map.ts";
import { Gaussian } from "../util/gaussian.ts";
import { CsvAnalysisConfig, CsvColumnStatistics, CsvStatistics } from "./csv-analysis.gen.ts";
import { type CsvMarks, checkedPattern, marksOf } from "./csv-settings.ts";

export const ISO_PATTERN = "%+";

const DATES = [
  "%Y-%m-%d",
  "%Y/%m/%d",
  "%d.%m.%Y",
  "%d/%m/%Y",
  "%m/%d/%Y",
  "%d-%m-%Y",
  "%m-%d-%Y",
  "%d %b %Y",
  "%d-%b-%Y",
  "%b %d, %Y",
];
const CLOCKS = ["", " %H:%M", " %H:%M:%S", " %I:%M %p", " %I:%M:%S %p"];

interface Limits {
  readonly values: number;
  readonly dateChecks: number;
  readonly patterns: readonly string[];
}

export function analyzeFiles(paths: readonly string[], given: CsvAnalysisConfig | null): CsvStatistics {
  const config = given ?? new CsvAnalysisConfig({});
  const limits = limitsOf(config);
  const maxRows = limit(config.row_limit ?? -1);
  const tallies: Tally[] = [];
  let first: CsvSettings | undefined;
  let lineCount = 0;
  let failCount = 0;

  for (const path of paths) {
    const settings = survey(path, marksOf(config));
    first ??= settings;
    const rows = new Rows(new TextInput(path), settings);
    const widen = (width: number): void => {
      while (tallies.length < width) tallies.push(new Tally(limits, lineCount - failCount));
    };
    widen(rows.header.length);
    rows.header.forEach((name, column) => {
      tallies[column].stats.name ??= name.trim() || null;
    });
    for (let count = 0; count < maxRows && rows.load(); count++, lineCount++) {
      const row = rows.take();
      if (rows.faultOf(rows.header.length, false) !== undefined) {
        failCount++;
        continue;
      }
      if (rows.header.length === 0) widen(row.count);
      tallies.forEach((tally, column) => {
        tally.add(row.hasContent(column) ? row.string(column) : "", settings);
      });
    }
  }

  const columns = GclArray.from(
    tallies.map(({ stats }) => stats),
    io.CsvColumnStatistics,
  );
  const counts = { line_count: lineCount, fail_count: failCount, file_count: paths.length };
  return new CsvStatistics({ ...marksAsFields(first ?? marksOf(config)), columns, ...counts });
}

function limitsOf(config: CsvAnalysisConfig): Limits {
  const own = config.date_formats?.elements.flatMap((pattern) => checkedPattern(asString(pattern)) ?? []) ?? [];
  return {
    values: limit(config.enumerable_limit ?? CsvAnalysisConfig.enumerable_limit_default),
    dateChecks: limit(config.date_check_limit ?? CsvAnalysisConfig.date_check_limit_default),
    patterns: [...new Set([...own, ...DATES.flatMap((date) => CLOCKS.map((clock) => date + clock))])],
  };
}

function limit(value: int): number {
  return value < 0 ? Number.POSITIVE_INFINITY : Number(value);
}

function marksAsFields({ headerLines, separator, quote, decimal, thousands }: CsvSettings): CsvMarks {
  const charOrNull = (text: string | undefined): Char | null => (text === undefined ? null : char(text));
  return {
    header_lines: headerLines ?? null,
    separator: charOrNull(separator),
    string_delimiter: charOrNull(quote),
    decimal_separator: charOrNull(decimal),
    thousands_separator: charOrNull(thousands),
  };
}

type Count = "null_count" | "bool_count" | "int_count" | "float_count" | "string_count" | "date_count";

/** One column's statistics, while they are gathered. */
class Tally {
  readonly stats: CsvColumnStatistics;
  private dateChecks = 0;
  /** The patterns, other than ISO 8601, that have fitted a cell so far. */
  private readonly fitted: string[] = [];
  private enumerable = true;

  constructor(
    private readonly limits: Limits,
    /** The rows that were too short to have it. */
    missing: number,
  ) {
    this.stats = new CsvColumnStatistics({
      null_count: missing,
      bool_count: 0,
      int_count: 0,
      float_count: 0,
      string_count: 0,
      date_count: 0,
      date_format_count: GclMap.from([], builtin.String, builtin.int),
      enumerable_count: GclMap.from([], builtin.any, builtin.int),
      profile: new Gaussian({}, util.Gaussian),
    });
  }

  add(cell: string, settings: CsvSettings): void {
    const { stats } = this;
    const [count, value] = this.classify(cell, settings);
    stats[count] = Number(stats[count]) + 1;
    if (value === null) return;
    stats.example ??= value;
    if (count === "int_count" || count === "float_count") stats.profile.add(value);
    if (this.enumerable) increase(stats.enumerable_count, value);
    if (stats.enumerable_count.size() > this.limits.values) {
      this.enumerable = false;
      stats.enumerable_count = GclMap.from([], builtin.any, builtin.int);
    }
  }

  private classify(cell: string, settings: CsvSettings): [Count, unknown] {
    const text = cell.trim();
    if (text === "") return ["null_count", null];
    if (/^(true|yes|false|no)$/i.test(text)) return ["bool_count", /^[ty]/i.test(text)];
    const number = numberIn(text, settings);
    if (number !== undefined) return [isInt(number) ? "int_count" : "float_count", number];
    return this.countDate(text) ? ["date_count", text] : ["string_count", text];
  }

  private countDate(text: string): boolean {
    const known = this.stats.date_format_count;
    const thorough = this.dateChecks++ < this.limits.dateChecks;
    if (!thorough && known.size() === 0) return false;
    const patterns = thorough ? this.limits.patterns : this.fitted;
    const fits = (pattern: string): boolean => tryParseTime(text, pattern, "UTC") !== undefined;
    const fitting = patterns.filter((pattern) => pattern !== ISO_PATTERN && fits(pattern));
    if (thorough) this.fitted.push(...fitting.filter((pattern) => !known.contains(pattern)));
    if (fitting.length === 0 && fits(ISO_PATTERN)) fitting.push(ISO_PATTERN);
    for (const pattern of fitting) increase(known, pattern);
    return fitting.length > 0;
  }
}

/** An int or a float, as an `any` holds it. Codes that only look like numbers are left alone. */
function numberIn(text: string, settings: CsvSettings): unknown {
  const numeral = /^(0\d|\+)/.test(text) ? undefined : plainNumeral(text, settings);
  if (typeof numeral !== "string") return nonFinite(text);
  if (!/^-?\d+$/.test(numeral)) return Number.isFinite(Number(numeral)) ? box(Number(numeral)) : undefined;
  const isGrouped = numeral !== text && !text.includes(settings.thousands ?? ",");
  return isGrouped ? undefined : exactInt(numeral);
}

function increase<K>(counts: GclMap<K, int>, key: K): void {
  counts.set(key, Number(counts.get(key) ?? 0) + 1);
}
