// How a CSV file is written, as the engine needs to know it. What is left out is found, or has its default.
import type { FieldFormat, Type } from "../types/type.ts";

export interface CsvSettings {
  readonly headerLines?: number;
  readonly separator?: string;
  readonly quote?: string;
  readonly decimal?: string;
  readonly thousands?: string;
  readonly trim?: boolean;
  /** For times. */
  readonly pattern?: string;
  readonly zone?: string;
  readonly nearestTime?: boolean;
  /** An invalid cell fails its row even in a nullable field. */
  readonly strict?: boolean;
  /** False keeps untyped cells as strings. */
  readonly infer?: boolean;
  /** By position, with holes. */
  readonly columns?: readonly (Column | undefined)[];
}

/** What a format says of one column. */
export interface Column {
  readonly name?: string;
  /** What the cell becomes where no field has a say. The type `null` passes it over. */
  readonly type: Type;
  readonly mandatory?: boolean;
  readonly format?: FieldFormat;
  readonly trim?: boolean;
  readonly tryNumber?: boolean;
  readonly tryJson?: boolean;
  readonly encoding?: "base64" | "base64url" | "hex";
}

/** Whether no field takes this column, when one of the type `next` is about to. */
export function isIgnored(column: Column | undefined, next: Type): boolean {
  return column?.type.kind === "null" && next.kind !== "null";
}

/** Keeps the rows whose cell in `column` hashes to `id`, modulo `modulo`. */
export interface Sharding {
  readonly id: number;
  readonly column: number;
  readonly modulo: number;
}
