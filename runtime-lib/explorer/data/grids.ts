// Tables and tensors, as rows of cells.
import type { Table } from "../../std/core/table.ts";
import type { Tensor } from "../../std/core/tensor.ts";
import { box } from "../../values/float.ts";
import { Time } from "../../values/time.ts";
import { Container, type Scale } from "./container.ts";
import { typeText } from "./texts.ts";

export class TableRows extends Container {
  readonly type: string;
  readonly size: number;

  constructor(private readonly table: Table) {
    super();
    this.type = typeText(table.$type);
    this.size = table.rows();
  }

  valueAt(rank: number): unknown {
    return new Row(this.table, rank);
  }

  /** A first column of ascending times is the axis. */
  override scale(): Scale | null {
    const times = this.table.cols() === 0 ? [] : this.table.column(0);
    if (!ascends(times)) return super.scale();
    const xAt = (rank: number): number => Number(times[rank].us);
    function countBelow(x: number): number {
      let [low, high] = [0, times.length];
      while (low < high) {
        const middle = (low + high) >>> 1;
        if (xAt(middle) < x) low = middle + 1;
        else high = middle;
      }
      return low;
    }
    return { axis: "time", xAt, countBelow };
  }
}

function ascends(cells: unknown[]): cells is Time[] {
  const follows = (cell: unknown, i: number): boolean =>
    cell instanceof Time && (i === 0 || (cells[i - 1] as Time).us <= cell.us);
  return cells.length > 0 && cells.every(follows);
}

export class Row extends Container {
  readonly type = "Row";
  readonly size: number;
  override readonly isRecord = true;

  constructor(
    private readonly table: Table,
    private readonly row: number,
  ) {
    super();
    this.size = table.cols();
  }

  valueAt(column: number): unknown {
    return this.table.get_cell(this.row, column);
  }

  override nameAt(column: number): string {
    const { headers, $type } = this.table;
    const [rowType] = $type.args;
    const field = rowType.kind === "object" ? rowType.def.fields[column] : undefined;
    return headers?.elements[column] ?? field?.name ?? `column ${column}`;
  }

  override scale(): null {
    return null;
  }
}

/** The part of a tensor that has the last axes, from `start` among its elements. */
export class TensorPart extends Container {
  readonly size: number;

  private constructor(
    private readonly tensor: Tensor,
    readonly shape: readonly number[],
    private readonly start: number,
  ) {
    super();
    this.size = shape[0] ?? 0;
  }

  /** The two parts of a complex number are one more axis. */
  static of(tensor: Tensor): TensorPart {
    const shape = tensor.shape().elements.map(Number);
    const isComplex = tensor.type().name.startsWith("c") && shape.length > 0;
    return new TensorPart(tensor, isComplex ? [...shape, 2] : shape, 0);
  }

  get type(): string {
    return `Tensor ${this.tensor.type().name}[${this.shape.join(", ")}]`;
  }

  valueAt(rank: number): unknown {
    const inner = this.shape.slice(1);
    const start = this.start + rank * inner.reduce((product, length) => product * length, 1);
    if (inner.length > 0) return new TensorPart(this.tensor, inner, start);
    const element = this.tensor.elements[start];
    return this.tensor.type().name.startsWith("i") ? element : box(Number(element));
  }
}
