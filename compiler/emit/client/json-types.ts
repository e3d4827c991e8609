// TypeScript types for the JSON form of GCL types, as the program's dialect writes it.
import type { CheckedProgram } from "../../check/typed.ts";
import { has, isBuiltin, type TypeSymbol } from "../../names/symbols.ts";
import { instanceOf, selfType, type Type, upcast } from "../../names/types.ts";
import type { Dialect } from "../../project/project.ts";
import { docsOf } from "../functions.ts";
import { block } from "../layout.ts";
import { key, quote, typeName } from "../names.ts";
import { concreteHeirs, coreName, labelOf, type Member, membersOfObject } from "./members.ts";

/** The forms of the types that are not made of their fields: the declared name, and the form in dialects 7 and 6. */
const FORMS: Readonly<Record<string, readonly [name: string, in7: string, in6: string]>> = {
  int: ["int", "number | bigint", "number | bigint"],
  time: ["Time", "`${string}T${string}:${string}`", '{ _type: "core.time"; epoch: number; us: number }'],
  duration: ["Duration", "number | bigint", '{ _type: "core.duration"; s: number; us: number }'],
  geo: ["Geo", "{ lat: number; lng: number }", '{ _type: "core.geo"; lat: number; lng: number }'],
  node: ["Handle", "string", "{ _type: string; ref: string }"],
  function: ["Name", "string", "{ _type: string; fqn: string }"],
  Table: ["Table", "unknown[][]", '{ _type: "core.Table"; meta: unknown[]; data: unknown[][] }'],
  Tensor: [
    "Tensor",
    "{ dim: number; shape: number[]; type: string; data: unknown[] }",
    '{ _type: "core.Tensor"; dim: number; shape: number[]; type: { field: string }; data: unknown[] }',
  ],
};

export class JsonTypes {
  private readonly dialect: Dialect;
  private readonly names = new Map<TypeSymbol | string, string>();
  private readonly texts: string[] = [];

  constructor(
    private readonly program: CheckedProgram,
    private readonly taken: Set<string>,
  ) {
    this.dialect = program.world.dialect;
  }

  /** Of the types that have been asked for. */
  get declarations(): string[] {
    return this.texts;
  }

  of(type: Type): string {
    const form = this.ofNonNull(type);
    return type.nulls === "maybe" && form !== "unknown" && form !== "null" ? `${form} | null` : form;
  }

  /** A type of `FORMS`, by its key. */
  form(which: string): string {
    const [name, in7, in6] = FORMS[which];
    return this.declare(which, name, (free) => `export type ${free} = ${this.dialect === 7 ? in7 : in6};`);
  }

  private ofNonNull(type: Type): string {
    switch (type.kind) {
      case "null":
        return "null";
      case "bool":
        return "boolean";
      case "float":
        return "number";
      case "String":
      case "char":
        return "string";
      case "type":
      case "field":
        return this.form("function");
      case "parameter":
        return type.parameter!.owner ? `${type.parameter!.name}$` : "unknown";
      case "enum":
        return this.declared(type.symbol!);
      case "object":
        return this.ofObject(type);
      default:
        return Object.hasOwn(FORMS, type.kind) ? this.form(type.kind) : "unknown";
    }
  }

  private ofObject(type: Type): string {
    const core = coreName(type);
    const args = (): string[] => type.args.map((arg) => this.of(arg));
    if (core === "Array") return args()[0].includes("|") ? `(${args()[0]})[]` : `${args()[0]}[]`;
    if (core === "Map") return `{ [key: string]: ${this.of(type.args[1])} }`;
    if (core === "Tuple" && this.dialect === 7) return `[${args().join(", ")}]`;
    if (core === "Buffer") return "string";
    if (core === "Table" || core === "Tensor") return this.form(core);
    if (this.dialect === 6 && (core === "Date" || core === "Error")) return "unknown";
    return this.declared(type.symbol!) + (type.args.length > 0 ? `<${args().join(", ")}>` : "");
  }

  private declared(symbol: TypeSymbol): string {
    const isTaken = this.taken.has(typeName(symbol.name));
    const preferred = typeName(isTaken ? `${symbol.module.name}_${symbol.name}` : symbol.name);
    return this.declare(symbol, preferred, (name) => commented(symbol, this.declaration(symbol, name)));
  }

  private declare(subject: TypeSymbol | string, preferred: string, write: (name: string) => string): string {
    let name = this.names.get(subject);
    if (name !== undefined) return name;
    for (name = preferred; this.taken.has(name); ) name += "$";
    this.taken.add(name);
    this.names.set(subject, name);
    const place = this.texts.push("") - 1;
    this.texts[place] = write(name);
    return name;
  }

  private declaration(symbol: TypeSymbol, name: string): string {
    const parameters = symbol.parameters.map((parameter) => `${parameter.name}$`);
    const head = name + (parameters.length > 0 ? `<${parameters.join(", ")}>` : "");
    if (symbol.typeKind === "enum") return `export type ${head} = ${this.ofEnum(symbol)};`;
    if (has(symbol, "abstract")) {
      return `export type ${head} = ${
        concreteHeirs(symbol)
          .map((heir) => this.of(heirOf(heir, symbol)))
          .join(" | ") || "never"
      };`;
    }
    const label = labelOf(symbol, this.dialect);
    const members = membersOfObject(selfType(symbol), this.dialect).map((member) =>
      commented(member.field, `${key(member.name)}: ${this.ofMember(member)};`),
    );
    return `export interface ${head} ${block([...(label ? [`_type: ${quote(label)};`] : []), ...members])}`;
  }

  private ofEnum(symbol: TypeSymbol): string {
    // There are hundreds of time zones.
    const isListed = symbol.entries.size > 0 && !(isBuiltin(symbol) && symbol.name === "TimeZone");
    const entry = isListed ? [...symbol.entries.keys()].map(quote).join(" | ") : "string";
    return this.dialect === 7 ? entry : `{ _type: ${quote(labelOf(symbol, 6)!)}; field: ${entry} }`;
  }

  private ofMember({ field, type }: Member): string {
    const { unit, pattern } = this.program.fieldOptions.get(field)?.format ?? {};
    const isNumber = unit !== undefined && (type.kind === "time" || type.kind === "duration");
    if (!isNumber && !(pattern !== undefined && type.kind === "time")) return this.of(type);
    return `${isNumber ? "number" : "string"}${type.nulls === "maybe" ? " | null" : ""}`;
  }
}

/** An heir, with the ancestor's parameters for those of its own that it passes on. */
function heirOf(heir: TypeSymbol, ancestor: TypeSymbol): Type {
  const passed = upcast(selfType(heir), ancestor)!.args;
  const args = instanceOf(heir).args.map(
    (unknown, index) =>
      selfType(ancestor).args[passed.findIndex((arg) => arg.parameter === heir.parameters[index])] ?? unknown,
  );
  return instanceOf(heir, args);
}

export function commented(symbol: Parameters<typeof docsOf>[0], code: string): string {
  const lines = docsOf(symbol)[0]?.split(/[\r\n\u2028\u2029]+/) ?? [];
  if (lines.length <= 1) return [...lines.map((line) => `/** ${line} */`), code].join("\n");
  return ["/**", ...lines.map((line) => ` * ${line}`), " */", code].join("\n");
}
