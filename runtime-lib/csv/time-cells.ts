// Cells that hold times and durations.
import { tryParseTime } from "../calendar/parse.ts";
import { zoneNamed } from "../calendar/zone.ts";
import { settings } from "../host/settings.ts";
import { quoted } from "../parsing/bytes.ts";
import { parseDuration } from "../parsing/durations.ts";
import { plainInstant } from "../parsing/instants.ts";
import { scaledInt } from "../parsing/numbers.ts";
import { dateAt } from "../std/core/date.ts";
import { timeText } from "../text/scalars.ts";
import { unitSize } from "../text/time-format.ts";
import type { FieldFormat } from "../types/type.ts";
import type { int } from "../values/int.ts";
import { Duration, Time } from "../values/time.ts";
import { type CellParser, numeralAt, type Reading } from "./cells.ts";
import { Doubt, toIso } from "./dates.ts";
import { simpleNumber } from "./numerals.ts";
import { CellFault, type Row } from "./row.ts";
import type { CsvSettings } from "./settings.ts";

const COMPACT_DAY = String.raw`(19|20)\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])`;
/** As milliseconds it would be on 1 January 1970 or centuries from now, which nobody means. */
const COMPACT_DATE = new RegExp(String.raw`^${COMPACT_DAY}(([01]\d|2[0-3])[0-5]\d[0-5]\d)?$`);
/** With minutes but no seconds, it could also be the milliseconds of a day in 1976. */
const COMPACT_MINUTE = new RegExp(String.raw`^${COMPACT_DAY}([01]\d|2[0-3])[0-5]\d$`);

/** What holds for a time: its own format, else the file's. */
export function timeFormat(own: FieldFormat | undefined, file: CsvSettings): FieldFormat & { zone: string } {
  const pattern = own?.unit === undefined ? (own?.pattern ?? file.pattern) : undefined;
  return { unit: own?.unit, pattern, zone: own?.zone ?? file.zone ?? settings.zone };
}

export function timeParser(own: FieldFormat | undefined, reading: Reading): CellParser {
  const { unit, pattern, zone } = timeFormat(own, reading);
  const size = unitSize(unit ?? "milliseconds");
  const clocks = zoneNamed(zone);
  let warned = false;

  function parse(row: Row, index: number): Time | undefined {
    const plain =
      pattern === undefined ? plainInstant(row.input.bytes, row.starts[index], row.ends[index], clocks) : Number.NaN;
    if (!Number.isNaN(plain)) return new Time(plain);
    const us =
      pattern === undefined ? (counted(row, index) ?? spelled(row, index, null)) : spelled(row, index, pattern);
    return us === undefined ? undefined : new Time(us);
  }

  function counted(row: Row, index: number): int | undefined {
    const us = countAt(row, index, size, reading);
    if (unit !== undefined || us === undefined || isUsualInMilliseconds(us)) return us;
    const text = row.trimmed(index);
    if (COMPACT_DATE.test(text)) throw doubtful(row, index, "it could be a date, or milliseconds since 1970");
    if (!warned && (isOtherUnit(us) || COMPACT_MINUTE.test(text))) {
      warned = true;
      const cause = `${quoted(text)} is read as milliseconds since 1970, which gives ${timeText(new Time(us))}`;
      reading.warn(new CellFault(index, undefined, `${cause}; give its unit or pattern with \`@format\``));
    }
    return us;
  }

  function spelled(row: Row, index: number, expected: string | null): int | undefined {
    const text = row.trimmed(index);
    const us = instant(row, index, text, expected);
    if (us !== undefined) return us;
    const iso = toIso(text, expected !== null);
    if (iso instanceof Doubt) throw doubtful(row, index, iso.reason, expected);
    return instant(row, index, iso ?? text, null);
  }

  function instant(row: Row, index: number, text: string, by: string | null): int | undefined {
    const us = tryParseTime(text, by, zone, reading.nearestTime ? "nearest" : "fail");
    if (us !== undefined || zone === "UTC" || tryParseTime(text, by, zone, "nearest") === undefined) return us;
    const cause = `the clocks skip ${quoted(row.text(index))} in ${zone}; set the format's \`nearest_time\` to accept it`;
    throw new CellFault(index, undefined, cause);
  }

  const expected = pattern === undefined ? `ISO 8601, or ${unit ?? "milliseconds"} since 1970` : `"${pattern}"`;
  return { expected: `a time (${expected})`, parse };
}

/** From 1980 to 2286. */
function isUsualInMilliseconds(us: int): boolean {
  return us > 3.2e14 && us < 1e16;
}

/** Whether milliseconds gave what a spreadsheet's count of days would, or seconds, or microseconds. */
function isOtherUnit(us: int): boolean {
  return (us > 3e7 && us < 1e13) || us >= 1e16;
}

export function dateParser(own: FieldFormat | undefined, reading: Reading): CellParser {
  const { expected, parse } = timeParser(own, reading);
  const { zone } = timeFormat(own, reading);
  return {
    expected,
    parse(row, index) {
      const time = parse(row, index) as Time | undefined;
      return time && dateAt(time, zone);
    },
  };
}

function doubtful(row: Row, index: number, reason: string, pattern: string | null = null): CellFault {
  const cause = `cannot be sure of the time ${quoted(row.text(index))}: ${reason}`;
  const remedy = pattern === null ? "give its pattern with `@format`" : `its \`@format\` is "${pattern}"`;
  return new CellFault(index, undefined, `${cause}; ${remedy}`);
}

export function durationParser(format: FieldFormat | undefined, reading: Reading): CellParser {
  const unit = format?.unit ?? "microseconds";
  const size = unitSize(unit);
  function parse(row: Row, index: number): Duration | undefined {
    const us = countAt(row, index, size, reading) ?? parseDuration(row.trimmed(index));
    return us === undefined ? undefined : new Duration(us);
  }
  return { expected: `a duration in ${unit}`, parse };
}

/** From a number of units to microseconds. */
function countAt(row: Row, index: number, size: number, reading: Reading): int | undefined {
  const simple = simpleNumber(row, index, -1) * size + 0;
  if (Number.isSafeInteger(simple)) return simple;
  // Most dates are told from a number at a glance.
  return /\d[-/:]/.test(row.text(index)) ? undefined : scaledInt(numeralAt(row, index, reading) ?? "", size);
}
