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
import { cellsOf, layoutOf } from "./layout.ts";
import { CellFault } from "./row.ts";
import { Rows } from "./rows.ts";
import type { CsvSettings, Sharding } from "./settings.ts";

export class CsvStream implements ValueStream {
  readonly rows: Rows;
  readonly decoders: Decoders;
  private readonly decoder: RowDecoder;
  private readonly fillers = new Map<Type, RowDecoder<unknown[]>>();
  private readonly warned = new Set<string>();

  constructor(
    readonly input: TextInput,
    private readonly settings: CsvSettings,
    private readonly type: Type = anything,
    sharding?: Sharding,
  ) {
    this.rows = new Rows(input, settings, sharding);
    const { detected, separator } = this.rows.dialect;
    const commasInNumbers = detected && separator !== ",";
    this.decoders = new Decoders({ ...settings, commasInNumbers, warn: (doubt) => this.warn(doubt) });
    this.decoder = this.decoders.forRow(type);
  }

  seek(position: number): void {
    this.rows.seek(position);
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
    try {
      const misshapen = this.rows.faultOf(width, open);
      if (misshapen !== undefined) throw misshapen;
      return read(row, 0);
    } catch (thrown) {
      if (!(thrown instanceof CellFault)) throw thrown;
      const { column, field = this.fieldAt(column, type), cause } = thrown;
      throw fault(this.rows.explain({ column, field, cause }));
    }
  }

  private fieldAt(column: number, type: Type): string | undefined {
    const { columns = [] } = this.settings;
    const ignored = columns.slice(0, column).filter((other) => other?.type.kind === "null").length;
    return cellsOf(layoutOf(type))[column - ignored]?.path.join(".") || columns[column]?.name;
  }

  /** Once for each column and remedy, which ends the cause. */
  private warn(doubt: CellFault): void {
    const topic = `${doubt.column}${doubt.cause.slice(doubt.cause.lastIndexOf(";"))}`;
    if (this.warned.has(topic)) return;
    this.warned.add(topic);
    writeError(`warning: ${this.rows.explain(doubt)}\n`);
  }
}
