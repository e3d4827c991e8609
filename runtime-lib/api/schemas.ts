// JSON Schemas for the JSON form of GCL types, as the program's dialect writes it.
import { dottedName, labelOf, memberName } from "../text/json-form.ts";
import { builtin } from "../types/builtin.ts";
import type { Program } from "../types/program.ts";
import type { Field, Type } from "../types/type.ts";
import type { Endpoint } from "./endpoints.ts";

export type Schema = Record<string, unknown>;

const STRING = { type: "string" };
const INTEGER = { type: "integer" };
const NUMBER = { type: "number" };
const HANDLE = { type: "string", pattern: "^[0-9a-f]{16}$" };

/** A generic type whose fields keep applying it to more would never end; deeper than this it is any value. */
const MAX_DEPTH = 24;

export class Schemas {
  /** The named schemas that those given so far refer to. */
  readonly definitions: Record<string, Schema> = Object.create(null);
  private depth = 0;

  constructor(
    private readonly program: Program,
    /** Where `definitions` will be in the document. */
    private readonly prefix: string,
  ) {}

  of(type: Type): Schema {
    if (type.kind === "any" || type.kind === "slot") return {};
    if (type.kind === "null") return { type: "null" };
    return orNullIf(type.nullable, this.ofNonNull(type.nonNull));
  }

  /** An object with a property for each parameter. */
  ofArguments(endpoint: Endpoint): Schema {
    const { parameters } = endpoint.signature;
    const properties = parameters.map(({ name, type }) => [
      name,
      { ...this.of(type), description: endpoint.describeParameter(name) },
    ]);
    const required = parameters.filter(({ type }) => !type.nullable).map(({ name }) => name);
    return { type: "object", properties: Object.fromEntries(properties), required };
  }

  private ofNonNull(type: Type): Schema {
    switch (type.kind) {
      case "bool":
        return { type: "boolean" };
      case "int":
        return { ...INTEGER, format: "int64" };
      case "float":
        return NUMBER;
      case "string":
      case "char":
        return STRING;
      case "array":
        return { type: "array", items: this.of(type.args[0]) };
      case "map":
        return { type: "object", additionalProperties: this.of(type.args[1]) };
      case "object":
        return this.ofObject(type);
      default:
        return this.program.dialect === 7
          ? scalar7(type)
          : record({ _type: { const: dottedName(type.def) }, ...members6(type) });
    }
  }

  private ofObject(type: Type): Schema {
    const { def } = type;
    const isDialect7 = this.program.dialect === 7;
    if (def === builtin.Tuple.def && isDialect7) {
      return { type: "array", prefixItems: type.args.map((arg) => this.of(arg)), minItems: 2, maxItems: 2 };
    }
    const hasOwnForm = "$form" in ((def.implementation as { prototype?: object } | undefined)?.prototype ?? {});
    if (hasOwnForm || this.depth > MAX_DEPTH) return { title: def.name };
    const name = `${def.module.name}.${type}`
      .replaceAll("?", "OrNull")
      .replace(/>/g, "")
      .replace(/[^\w.]/g, (char) => ("<,".includes(char) ? "-" : `_${char.charCodeAt(0)}`));
    if (!(name in this.definitions)) {
      this.definitions[name] = {};
      this.depth++;
      this.definitions[name] = def.spec.abstract ? this.ofHeirs(type) : this.ofFields(type);
      this.depth--;
    }
    return { $ref: this.prefix + name };
  }

  private ofHeirs({ def }: Type): Schema {
    const heirs = this.program.types.filter(
      (each) => each.kind === "object" && !each.spec.abstract && each.extends(def),
    );
    return heirs.length === 0 ? { type: "object" } : { anyOf: heirs.map((heir) => this.of(heir.type)) };
  }

  private ofFields(type: Type): Schema {
    const { dialect } = this.program;
    if (type === builtin.Error && dialect === 6) {
      return record({ code: this.of(builtin.ErrorCode), value: {}, stack: { type: "array", items: STRING } });
    }
    const { fields } = type.def;
    const label = labelOf(type.def, dialect);
    const properties = fields.map((field) => [
      memberName(field, dialect),
      this.ofField(field, type.resolve(field.type)),
    ]);
    const required = fields.filter((field) => !type.resolve(field.type).nullable && !field.spec.hasDefault);
    return {
      type: "object",
      properties: Object.fromEntries(label === undefined ? properties : [["_type", { const: label }], ...properties]),
      required: required.map((field) => memberName(field, dialect)),
    };
  }

  private ofField({ spec: { format } }: Field, type: Type): Schema {
    const isTimely = type.kind === "time" || type.kind === "duration";
    if (isTimely && format?.unit !== undefined) return orNullIf(type.nullable, NUMBER);
    return type.kind === "time" && format?.pattern !== undefined ? orNullIf(type.nullable, STRING) : this.of(type);
  }
}

function scalar7({ kind, def }: Type): Schema {
  if (kind === "time") return { ...STRING, format: "date-time" };
  if (kind === "duration") return { ...INTEGER, title: "microseconds" };
  if (kind === "geo") return record({ lat: NUMBER, lng: NUMBER });
  if (kind === "enum") return { ...STRING, enum: def.entries.map(({ name }) => name) };
  return kind === "node" ? HANDLE : STRING;
}

function members6(type: Type): Record<string, Schema> {
  if (type.kind === "time") return { epoch: INTEGER, us: INTEGER };
  if (type.kind === "duration") return { s: INTEGER, us: INTEGER };
  if (type.kind === "geo") return { lat: NUMBER, lng: NUMBER };
  if (type.kind === "enum") return { field: scalar7(type) };
  return type.kind === "node" ? { ref: HANDLE } : { fqn: STRING };
}

function record(properties: Record<string, Schema>): Schema {
  return { type: "object", properties, required: Object.keys(properties).filter((name) => name !== "_type") };
}

function orNullIf(isNullable: boolean, schema: Schema): Schema {
  return isNullable ? { anyOf: [schema, { type: "null" }] } : schema;
}
