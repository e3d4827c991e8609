import { builtin } from "../types/builtin.ts";
import { gclName } from "../types/names.ts";
import { anything, type Type, TypeDef } from "../types/type.ts";
import type { Ownable, Owner } from "./ownership.ts";

/** The root of every type with fields. A generic object has a `$type` of its own; others find it on their class. */
export class GclObject implements Ownable {
  declare $type: Type;
  declare $owner: Owner | null;

  // The default is on the prototype: a constructor that all classes share would see every shape, and be slow.
  static {
    GclObject.prototype.$owner = null;
  }

  /** Keeps the graph's bookkeeping out of `JSON.stringify`. */
  toJSON(): unknown {
    const { $type: _type, $owner: _owner, ...fields } = this;
    return fields;
  }
}

/** Anything whose state is its `$type`'s fields. That includes errors, which cannot extend `GclObject`. */
export type Instance = Ownable & { readonly $type: Type } & Record<string, unknown>;

export function isInstance(value: unknown): value is Instance {
  return (
    typeof value === "object" && value !== null && "$owner" in value && (value as Instance).$type.kind === "object"
  );
}

export class Tuple<T = unknown, U = unknown> extends GclObject {
  x: T;
  y: U;

  constructor(fields: { x: T; y: U }, type: Type = builtin.Tuple) {
    super();
    this.$type = type;
    this.$owner = null;
    this.x = fields.x;
    this.y = fields.y;
  }

  static new<T, U>(type: Type, x: T, y: U): Tuple<T, U> {
    return new Tuple({ x, y }, type);
  }
}

type AnyClass = abstract new (...args: never[]) => object;

/**
 * Stands in for a parent class whose module may not have loaded yet, because the two modules import each other. The
 * first construction puts the real parent in its place.
 */
export function later<Parent extends AnyClass>(parent: () => Parent): Parent {
  function Placeholder(this: object, ...args: unknown[]): object {
    let child = new.target as unknown as AnyClass;
    while (Object.getPrototypeOf(child) !== Placeholder) child = Object.getPrototypeOf(child);
    Object.setPrototypeOf(child, parent());
    Object.setPrototypeOf(child.prototype, parent().prototype);
    return Reflect.construct(parent(), args, new.target);
  }
  return Placeholder as unknown as Parent;
}

const anonymousTypes = new Map<string, Type>();

/** The type of dialect 6's `{ name: value }` with these JavaScript properties. Its name is empty. */
export function anonymousType(properties: readonly string[]): Type {
  const key = JSON.stringify(properties);
  let type = anonymousTypes.get(key);
  if (type === undefined) {
    const def = new TypeDef({ name: "" }, "", {
      members: () => ({
        fields: properties.map((property) => ({ name: gclName(property), property, type: anything })),
        pack: (values) => Object.fromEntries(properties.map((property, i) => [property, values[i] ?? null])),
        unpack: (object) => properties.map((property) => object[property]),
      }),
    });
    def.implementation = Anonymous;
    type = def.type;
    anonymousTypes.set(key, type);
  }
  return type;
}

export function isAnonymous(def: TypeDef): boolean {
  return def.implementation === Anonymous;
}

export function anonymous(fields: Readonly<Record<string, unknown>>): GclObject {
  return new Anonymous(fields, anonymousType(Object.keys(fields)));
}

class Anonymous extends GclObject {
  constructor(fields: object, type: Type) {
    super();
    this.$type = type;
    Object.assign(this, fields);
  }
}

/** The value of a static attribute: computed at its first use, because its module may be in an import cycle. */
export function once<T>(compute: () => T): () => T {
  let known: { value: T } | undefined;
  return () => {
    known ??= { value: compute() };
    return known.value;
  };
}
