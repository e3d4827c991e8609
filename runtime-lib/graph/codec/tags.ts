// The first byte of a stored value. Every value says what it is, so a field can hold what its type does not lead one
// to expect, and the graph can be searched without the program. docs/storage.md lists what follows each tag.

import { builtin } from "../../types/builtin.ts";
import type { TypeDef } from "../../types/type.ts";
import type { NodeHandle } from "../../values/handle.ts";
import type { int } from "../../values/int.ts";

export const Tag = {
  null: 0x00,
  false: 0x01,
  true: 0x02,
  int: 0x03,
  wideInt: 0x04,
  float: 0x05,
  char: 0x06,
  utf8: 0x07,
  utf16: 0x08,
  time: 0x09,
  duration: 0x0a,
  geo: 0x0b,
  named: 0x0c,
  packed: 0x0d,
  /** Plus the index in `NODE_DEFS`. */
  node: 0x10,
  /** Plus the number of decimals. */
  decimal: 0x20,
  object: 0x3c,
  array: 0x3d,
  numberArray: 0x3e,
  map: 0x3f,
  // Each of these is followed by `SHORT - 1` more, which hold a small number in the tag itself.
  shortObject: 0x40,
  shortAscii: 0x80,
  shortInt: 0xc0,
} as const;

export const SHORT = 0x40;

/** Values nest at most this deep within one node. */
export const MAX_DEPTH = 1000;

export const NODE_DEFS: readonly TypeDef[] = [
  builtin.node.def,
  builtin.nodeTime.def,
  builtin.nodeList.def,
  builtin.nodeGeo.def,
  builtin.nodeIndex.def,
];

export const PACKED_CLASSES = [Uint8Array, Int32Array, Uint32Array, BigInt64Array, Float32Array, Float64Array] as const;

/** Whether a value with this tag can change, and so needs an owner. */
export function isContainerTag(tag: number): boolean {
  return tag >= Tag.object && tag < Tag.shortAscii;
}

/** A handle of one of the five node types. The class is found through its type, because it imports the codec. */
export function handleOf(def: TypeDef, id: int): NodeHandle {
  return new (def.implementation as new (id: int) => NodeHandle)(id);
}
