// Tells the client's transport where results have floats, in the notation of its type `Floats`.
import { has } from "../../names/symbols.ts";
import { instanceOf, show, type Type, withNulls } from "../../names/types.ts";
import type { Dialect } from "../../project/project.ts";
import { braces } from "../layout.ts";
import { quote } from "../names.ts";
import { concreteHeirs, coreName, labelOf, membersOfObject } from "./members.ts";

/** A generic type whose fields keep applying it to more would never end. */
const MAX_NAME_LENGTH = 200;

export class FloatPlaces {
  private readonly named = new Map<string, string>();

  constructor(private readonly dialect: Dialect) {}

  /** The names that `of` has given, with what they stand for. */
  get table(): string {
    return braces([...this.named].map(([name, places]) => `${quote(name)}: ${places}`));
  }

  /** Nothing where a value of the type holds no float. */
  of(type: Type): string | undefined {
    if (!this.holdsFloat(type, new Set())) return undefined;
    if (type.kind === "float") return "true";
    if (coreName(type) === "Array" || coreName(type) === "Map") return `[${this.of(type.args.at(-1)!)}]`;
    if (has(type.symbol!, "abstract")) {
      for (const [, heir] of this.partsOf(type)) this.of(heir);
      return '"_type"';
    }
    const name = this.nameOf(type);
    if (!this.named.has(name)) {
      this.named.set(name, "");
      const parts = this.partsOf(type).map(([member, part]) => [member, this.of(part)] as const);
      this.named.set(
        name,
        braces(parts.flatMap(([member, places]) => (places ? `${memberKey(member)}: ${places}` : []))),
      );
    }
    return quote(name);
  }

  private holdsFloat(type: Type, seen: Set<string>): boolean {
    if (type.kind !== "object") return type.kind === "float";
    const name = this.nameOf(type);
    if (seen.has(name) || name.length > MAX_NAME_LENGTH) return false;
    seen.add(name);
    return this.partsOf(type).some(([, part]) => this.holdsFloat(part, seen));
  }

  private partsOf(type: Type): (readonly [member: string, type: Type])[] {
    const core = coreName(type);
    if (core === "Array" || core === "Map") return [["", type.args.at(-1)!]];
    if (core === "Tuple" && this.dialect === 7) return type.args.map((arg, index) => [String(index), arg]);
    if (core !== undefined && core !== "Tuple" && has(type.symbol!, "native")) return [];
    if (has(type.symbol!, "abstract")) return concreteHeirs(type.symbol!).map((heir) => ["", instanceOf(heir)]);
    return membersOfObject(type, this.dialect).map(({ name, type }) => [name, type]);
  }

  /** An heir goes by its `_type`, which is how the transport finds it. */
  private nameOf(type: Type): string {
    const { module, name } = type.symbol!;
    const label = labelOf(type.symbol!, this.dialect) ?? `${module.name}::${name}`;
    return label + show(withNulls(type, "never")).slice(name.length);
  }
}

/** Written plainly, `__proto__` would set the object's prototype. */
export function memberKey(name: string): string {
  return name === "__proto__" ? '["__proto__"]' : /^[A-Za-z_]\w*$/.test(name) ? name : quote(name);
}
