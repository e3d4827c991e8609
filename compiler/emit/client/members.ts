// What the JSON form of an object is made of, as far as its static type tells.

import {
  allFields,
  descendantsOf,
  has,
  isBuiltin,
  marked,
  stringArguments,
  type TypeSymbol,
  type VariableSymbol,
} from "../../names/symbols.ts";
import { bindingsOf, substitute, type Type } from "../../names/types.ts";
import type { Dialect } from "../../project/project.ts";

export interface Member {
  readonly name: string;
  readonly type: Type;
  readonly field: VariableSymbol;
}

export function membersOfObject(type: Type, dialect: Dialect): Member[] {
  const bindings = bindingsOf(type);
  return allFields(type.symbol!)
    .filter((field) => !marked(field, "hidden"))
    .map((field) => ({
      name: (dialect === 6 && stringArguments(marked(field, "name6"))[0]) || field.name,
      type: substitute(field.type, bindings),
      field,
    }));
}

/** The `_type` that its objects are sent with, if any. */
export function labelOf(symbol: TypeSymbol, dialect: Dialect): string | undefined {
  if (dialect === 6) return `${symbol.module.name}.${symbol.name}`;
  return symbol.parent && `${symbol.module.name}::${symbol.name}`;
}

export function concreteHeirs(symbol: TypeSymbol): TypeSymbol[] {
  return descendantsOf(symbol).filter((heir) => !has(heir, "abstract"));
}

/** The name of a type of `core`; nothing for any other. */
export function coreName({ symbol }: Type): string | undefined {
  return symbol && isBuiltin(symbol) && symbol.module.name === "core" ? symbol.name : undefined;
}
