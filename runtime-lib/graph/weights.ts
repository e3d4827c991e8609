// Estimates of what live values cost in memory, the collector's headroom included. They count against `--cache`.

export const CONTAINER_WEIGHT = 150;
export const SCALAR_WEIGHT = 16;

/** What the codec has counted in one record. */
export interface Tally {
  /** Objects, arrays and maps. */
  readonly containers: number;
  /** Numbers in runs, which may take next to no bytes. */
  readonly packedNumbers: number;
}

export function weightOfRecord({ containers, packedNumbers }: Tally, bytes: number): number {
  return 200 + containers * CONTAINER_WEIGHT + packedNumbers * SCALAR_WEIGHT + bytes * 4;
}

/** Of a value that is no container. */
export function weightOfScalar(value: unknown): number {
  if (typeof value === "string") return SCALAR_WEIGHT + value.length * 2;
  if (typeof value !== "object") return SCALAR_WEIGHT;
  if (value === null) return 0;
  return ArrayBuffer.isView(value) ? value.byteLength * 2 : SCALAR_WEIGHT;
}
