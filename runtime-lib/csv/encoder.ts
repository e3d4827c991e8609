// From a value to the text of a row.
import { GclDate } from "../std/core/date.ts";
import { Raw } from "../text/form.ts";
import { degreesText, exactFloatText, timeText } from "../text/scalars.ts";
import { jsonText } from "../text/text.ts";
import { formatted, unitSize } from "../text/time-format.ts";
import { builtin } from "../types/builtin.ts";
import type { FieldFormat, Type } from "../types/type.ts";
import type { GclArray } from "../values/array.ts";
import { defOf, typeOf } from "../values/cast.ts";
import { Char } from "../values/char.ts";
import { toAny, WholeFloat } from "../values/float.ts";
import type { Geo } from "../values/geo.ts";
import { div } from "../values/int.ts";
import type { Instance } from "../values/object.ts";
import { Duration, Time } from "../values/time.ts";
import { type Cell, cellsOf, layoutOf, type Part, restOf } from "./layout.ts";
import { type Column, type CsvSettings, isIgnored } from "./settings.ts";
import { timeFormat } from "./time-cells.ts";

/** What a spreadsheet would run, and what a reader would take for such text behind its apostrophe. */
const FORMULA = /^'*[=+\-@\t\r]/;
/** Besides the format's own marks: what any reader might split at, pass over, or take for a word about the file. */
const NEEDS_QUOTES = /[";\t\r\n]|^ *$|^\ufeff|^sep=/i;

export class RowEncoder {
  private readonly separator: string;
  private readonly quote: string;
  private readonly columns: readonly (Column | undefined)[];
  private readonly layouts = new Map<Type, Part>();

  constructor(private readonly settings: CsvSettings) {
    this.separator = settings.separator ?? ",";
    this.quote = settings.quote ?? '"';
    this.columns = settings.columns ?? [];
  }

  /** For a value in an `any`. Without its line end. */
  row(value: unknown): string {
    const cells: string[] = [];
    this.addAny(value, cells);
    return cells.join(this.separator);
  }

  /** The names of an object's cells; `undefined` for any other value. */
  header(value: unknown): string | undefined {
    const layout = this.layoutFor(value);
    if (layout.kind !== "object") return undefined;
    const rest = restOf(layout);
    const names: string[] = [];
    for (const { path, type } of [...cellsOf(layout), ...(rest ? cellsOf(rest.element) : [])]) {
      while (isIgnored(this.columns[names.length], type)) names.push(this.columns[names.length]?.name ?? "");
      names.push(path.join("_"));
    }
    return names.map((name) => this.stringCell(name)).join(this.separator);
  }

  private layoutFor(value: unknown): Part {
    const def = defOf(value);
    const type = def.kind === "node" ? def.type : typeOf(value);
    let layout = this.layouts.get(type);
    if (layout === undefined) {
      layout = layoutOf(type);
      this.layouts.set(type, layout);
    }
    return layout;
  }

  private addAny(value: unknown, cells: string[]): void {
    this.add(value, this.layoutFor(value), cells);
  }

  private add(value: unknown, part: Part, cells: string[]): void {
    if (part.kind === "cell") {
      cells.push(this.cell(value, part, this.columns[cells.length]));
    } else if (part.kind === "rest") {
      if (value !== null) this.addElements(value as GclArray, part.element, cells);
    } else if (part.kind === "geo") {
      const axes = value === null ? [] : [(value as Geo).lat, (value as Geo).lng];
      cells.push(...[0, 1].map((axis) => (value === null ? "" : this.numberCell(degreesText(axes[axis])))));
    } else {
      part.fields.forEach(({ property }, index) => {
        while (isIgnored(this.columns[cells.length], part.parts[index].type)) cells.push("");
        this.add(value === null ? null : (value as Instance)[property], part.parts[index], cells);
      });
    }
  }

  private addElements(array: GclArray, element: Part, cells: string[]): void {
    const [held] = array.$type.args;
    for (const item of array.elements) {
      const isSpread =
        element.type.kind === "any" && (defOf(item).kind === "object" || defOf(item) === builtin.geo.def);
      if (isSpread) this.add(item, layoutOf(typeOf(item), false), cells);
      else this.add(toAny(item, held), element, cells);
    }
  }

  private cell(value: unknown, { type, format }: Cell, column: Column | undefined): string {
    if (value === null) return "";
    if (typeof value === "string")
      return this.stringCell(column?.encoding ? Buffer.from(value).toString(column.encoding) : value);
    if (typeof value === "number" || value instanceof WholeFloat) {
      const isInt = type.kind !== "float" && Number.isSafeInteger(value);
      return this.numberCell(isInt ? `${value}` : exactFloatText(Number(value)));
    }
    if (typeof value === "boolean" || typeof value === "bigint") return this.numberCell(`${value}`);
    if (value instanceof Char) return this.stringCell(value.text);
    if (value instanceof Time) return this.timeCell(value, format, column);
    if (value instanceof Duration)
      return this.formCell(formatted(value, column?.format ?? format ?? {}) ?? new Raw(`${value.us}`));
    if (value instanceof GclDate) return this.timeCell(value.toTime(), format, column);
    const json = jsonText(value, 7);
    return this.plainCell(guarded(json.startsWith('"') ? JSON.parse(json) : json));
  }

  private timeCell(time: Time, own: FieldFormat | undefined, column: Column | undefined): string {
    const unit = column?.format?.unit;
    if (unit !== undefined) return this.numberCell(`${div(time.us, unitSize(unit))}`);
    return this.formCell(formatted(time, timeFormat(column?.format ?? own, this.settings)) ?? timeText(time));
  }

  private formCell(form: Raw | string): string {
    return form instanceof Raw ? this.numberCell(form.text) : this.plainCell(form);
  }

  private numberCell(text: string): string {
    const { decimal = this.settings.thousands === "." ? "," : "." } = this.settings;
    const written = decimal === "." ? text : text.replace(".", () => decimal);
    return written.includes(this.separator) ? this.quoted(written) : written;
  }

  private stringCell(text: string): string {
    return this.settings.quote === undefined ? this.plainCell(guarded(text)) : this.quoted(guarded(text));
  }

  private plainCell(text: string): string {
    const needsQuotes = NEEDS_QUOTES.test(text) || text.includes(this.separator) || text.includes(this.quote);
    return needsQuotes ? this.quoted(text) : text;
  }

  private quoted(text: string): string {
    const { quote } = this;
    return `${quote}${text.includes(quote) ? text.split(quote).join(quote + quote) : text}${quote}`;
  }
}

function guarded(text: string): string {
  return FORMULA.test(text) ? `'${text}` : text;
}
