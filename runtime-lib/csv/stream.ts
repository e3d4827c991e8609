// The rows of a CSV file, as values.
import type { ValueStream } from "../files/stream.ts";
import type { TextInput } from "../files/text-input.ts";
import { writeError } from "../host/output.ts";
import { anything, type Type } from "../types/type.ts";
import { typeOf } from "../values/cast.ts";
import { fault } from "../values/error.ts";
import type { Instance } from "../values/object.ts";
import { replace } from "../values/ownership.ts";
import { Decoders, type RowDecoder } from "./decoder.ts";
import { misplacedField } from "./header.ts";
import { type Cell, cellsOf, layoutOf } from "./layout.ts";
import { CellFault } from "./row.ts";
import { Rows } from "./rows.ts";
import { type CsvSettings, isIgnored, type Sharding } from "./settings.ts";

export class CsvStream implements ValueStream {
  readonly rows: Rows;
  readonly decoders: Decoders;
  private readonly decoder: RowDecoder;
  private readonly fillers = new Map<Type, RowDecoder<unknown[]>>();
  private readonly warned = new Set<string>();
  private hasDoubted = false;
  private hasGivenRow = false;
  private resumed = false;

  constructor(
    readonly input: TextInput,
    private readonly settings: CsvSettings,
    private readonly type: Type = anything,
    sharding?: Sharding,
  ) {
    this.rows = new Rows(input, settings, sharding);
    const { detected, separator } = this.rows.dialect;
    const commasInNumbers = detected && separator !== ",";
    this.decoders = new Decoders({ ...settings, commasInNumbers, warn: (doubt) => this.warn(doubt, this.hint()) });
    this.decoder = this.decoders.forRow(type);
  }

  seek(position: number): void {
    this.rows.seek(position);
    this.resumed = position > 0;
  }

  hasNext(): boolean {
    return this.rows.load();
  }

  next(): unknown {
    return this.decode(this.decoder, this.type);
  }

  /** As `next`, but overwrites the fields of `target`: all of them, or none. */
  nextInto(target: unknown): void {
    const type = typeOf(target);
    const values = this.decode(this.fillers.get(type) ?? this.prepareFiller(type), type);
    const object = target as Instance;
    type.def.fields.forEach(({ property }, index) => {
      object[property] = replace(object, values[index], object[property]);
    });
  }

  private prepareFiller(type: Type): RowDecoder<unknown[]> {
    const layout = layoutOf(type);
    if (layout.kind !== "object") {
      // The row is given up, or a loop that catches errors would never end.
      this.rows.take();
      throw fault(`a row can only be read into an object with fields, not into a \`${type}\``);
    }
    const filler = this.decoders.forFields(layout);
    this.fillers.set(type, filler);
    return filler;
  }

  private decode<T>({ read, width, open }: RowDecoder<T>, type: Type): T {
    const row = this.rows.take();
    const misshapen = this.rows.faultOf(width, open);
    if (misshapen !== undefined) throw fault(this.explain(misshapen, type));
    if (!this.hasDoubted) this.doubtFirstRow(type);
    try {
      const value = read(row, 0);
      this.hasGivenRow = true;
      return value;
    } catch (thrown) {
      if (!(thrown instanceof CellFault)) throw thrown;
      throw fault(this.explain(thrown, type) + this.hint());
    }
  }

  private doubtFirstRow(type: Type): void {
    const cells = this.cellsByColumn(type);
    const isOneFloat = cells.length === 1 && cells[0]?.type.kind === "float" && !this.decoder.open;
    const doubt = misplacedField(this.rows.header, cells) ?? (isOneFloat ? this.rows.splitNumber() : undefined);
    this.hasDoubted = true;
    if (doubt !== undefined) this.warn(doubt);
  }

  private explain({ column, field, cause }: CellFault, type: Type): string {
    const name = field ?? (this.cellsByColumn(type)[column]?.path.join(".") || this.settings.columns?.[column]?.name);
    return this.rows.explain({ column, field: name, cause });
  }

  /** Until a row has been read, one that does not fit may be what is left of the header. */
  private hint(): string {
    return this.hasGivenRow || this.resumed ? "" : this.rows.headerHint();
  }

  private cellsByColumn(type: Type): (Cell | undefined)[] {
    const placed: (Cell | undefined)[] = [];
    for (const cell of cellsOf(layoutOf(type))) {
      while (isIgnored(this.settings.columns?.[placed.length], cell.type)) placed.push(undefined);
      placed.push(cell);
    }
    return placed;
  }

  /** Once for each column and remedy, which ends the cause. */
  private warn(doubt: CellFault, hint = ""): void {
    const topic = `${doubt.column}${doubt.cause.slice(doubt.cause.lastIndexOf(";"))}`;
    if (this.warned.has(topic)) return;
    this.warned.add(topic);
    writeError(`warning: ${this.rows.explain(doubt)}${hint}\n`);
  }
}
