// How the keys and values of a node are stored, given the type that it was created with.

import type { Key } from "../../store/tree/columns.ts";
import { builtin } from "../../types/builtin.ts";
import type { GclEnum, Type, TypeDef } from "../../types/type.ts";
import { mismatch } from "../../values/cast.ts";
import { fault } from "../../values/error.ts";
import { toAny } from "../../values/float.ts";
import { Geo } from "../../values/geo.ts";
import { NodeHandle } from "../../values/handle.ts";
import type { int } from "../../values/int.ts";
import { Duration, Time } from "../../values/time.ts";
import type { Catalog } from "../types/catalog.ts";
import { type Definition, findDef, nameOfDef, type TypeName } from "../types/definitions.ts";
import { geoKey, geoOfKey } from "./geo-keys.ts";
import { type KeyReferences, MixedKeyReader, mixedKey, sortableText, textOfSortable } from "./mixed-keys.ts";
import { handleOf, NODE_DEFS } from "./tags.ts";

/** Keys of the first six forms are stored as integers or as their own text; others as `mixedKey` makes them. */
export type KeyForm = "int" | "time" | "duration" | "geo" | "node" | "string" | "mixed";

const KEY_FORMS: Readonly<Record<string, KeyForm>> = {
  "core::int": "int",
  "core::time": "time",
  "core::duration": "duration",
  "core::geo": "geo",
  "core::String": "string",
};

const FIXED_KEYS: Readonly<Record<string, Type>> = { nodeTime: builtin.time, nodeGeo: builtin.geo };

/** The form of the keys of a `nodeIndex`. It depends on the name alone, so it is known without the program. */
export function keyFormOf({ name, nullable }: TypeName): KeyForm {
  if (nullable) return "mixed";
  return isNodeName(name) ? "node" : (KEY_FORMS[name] ?? "mixed");
}

export function isNodeName(name: string): boolean {
  return NODE_DEFS.some((def) => def.qualifiedName === name);
}

export class NodeKind {
  readonly def: TypeDef;
  readonly keyType: Type;
  readonly valueType: Type;
  readonly holdsFloats: boolean;
  readonly keyForm: KeyForm;
  /** What a value that is stored as a bare number stands for. */
  private readonly numbers: "number" | "time" | "duration" | "node";
  private readonly references: KeyReferences;

  constructor(
    readonly type: Type,
    private readonly catalog: Catalog,
  ) {
    this.def = type.def;
    this.keyType = type.args.length === 2 ? type.args[0] : (FIXED_KEYS[type.def.name] ?? builtin.int);
    this.valueType = type.args.at(-1)!;
    const { kind } = this.valueType;
    this.holdsFloats = kind === "float";
    this.numbers = kind === "time" || kind === "duration" || kind === "node" ? kind : "number";
    this.keyForm = keyFormOf({ name: nameOfDef(this.keyType.def), ...(this.keyType.nullable && { nullable: true }) });
    this.references = { entry: (enumName, name) => findDef(catalog.program, enumName)?.entry(name) ?? null };
  }

  /** The number that a value of a collection is stored as, or `undefined` if it needs a record. */
  numberOf(value: unknown): number | undefined {
    if (this.numbers === "number") return typeof value === "number" ? value : undefined;
    const integer = this.integerOf(value, this.numbers, this.valueType);
    return typeof integer === "number" ? integer : undefined;
  }

  valueOfNumber(number: number): unknown {
    return this.numbers === "number" ? number : fromInteger(number, this.numbers, this.valueType);
  }

  /** The stored key for a value that is held as `keyType`; null if there can be no such entry. */
  keyToFind(value: unknown): Key | null {
    if (this.keyForm === "mixed") return mixedKey(toAny(value, this.keyType), () => {});
    if (value === null) return null;
    const key = this.plainKey(value);
    if (key === undefined) throw mismatch(value, this.keyType);
    return key;
  }

  keyToStore(value: unknown): Key {
    if (this.keyForm === "mixed") return mixedKey(toAny(value, this.keyType), (entry) => this.noteOrder(entry));
    const key = this.keyToFind(value);
    if (key === null) throw fault(`the key of a \`${this.type}\` cannot be null`);
    return key;
  }

  valueOfKey(key: Key): unknown {
    const form = this.keyForm;
    if (form === "int") return key;
    if (form === "string") return textOfSortable(key as string);
    if (form === "mixed") return new MixedKeyReader(key as string, this.references).value(this.keyType);
    return form === "geo" ? geoOfKey(key as int) : fromInteger(key as int, form, this.keyType);
  }

  private plainKey(value: unknown): Key | undefined {
    const form = this.keyForm;
    if (form === "int") return Number.isSafeInteger(value) || typeof value === "bigint" ? (value as int) : undefined;
    if (form === "string") return typeof value === "string" ? sortableText(value) : undefined;
    if (form === "geo") return value instanceof Geo ? geoKey(value) : undefined;
    return this.integerOf(value, form, this.keyType);
  }

  private integerOf(value: unknown, form: string, type: Type): int | undefined {
    if (form === "node") return value instanceof NodeHandle && value.$def === type.def ? value.id : undefined;
    if (form === "time") return value instanceof Time ? value.us : undefined;
    return value instanceof Duration ? value.us : undefined;
  }

  /** Keys hold an entry's place in its enum, so the graph must be able to tell when that changes. */
  private noteOrder({ $type }: GclEnum): void {
    this.catalog.idOf($type.def.entries, () => defineKeyOrder($type.def));
  }
}

function defineKeyOrder(def: TypeDef): Definition {
  return { kind: "keys", name: nameOfDef(def), entries: def.entries.map(({ name }) => name) };
}

function fromInteger(integer: int, form: "time" | "duration" | "node", type: Type): unknown {
  if (form === "node") return handleOf(type.def, integer);
  return form === "time" ? new Time(integer) : new Duration(integer);
}
