// The fast way to write JSON data. `JsonStyling` defines the forms; this gives the same text for the common ones.
import type { Dialect } from "../types/program.ts";
import type { FieldFormat, Type } from "../types/type.ts";
import { GclArray } from "../values/array.ts";
import { GclMap } from "../values/map.ts";
import { GclObject, type Instance, Tuple } from "../values/object.ts";
import { Time } from "../values/time.ts";
import { layOut } from "./form.ts";
import { floatJson, JsonStyling, labelOf, memberName } from "./json-form.ts";
import { timeText } from "./scalars.ts";
import { formatted } from "./time-format.ts";

/** Past this depth there may be a cycle, which only the general way looks for. */
const FAST_DEPTH = 64;

const NEEDS_ESCAPES = /[^ !#-[\]-\ud7ff]/;

interface MemberPlan {
  /** All between the value before and this one. */
  readonly prefix: string;
  readonly property: string;
  readonly isFloat: boolean;
  readonly format: FieldFormat | undefined;
}

interface ObjectPlan {
  readonly opening: string;
  readonly members: readonly MemberPlan[];
}

class DataWriter {
  private readonly styling: JsonStyling;
  private readonly plans = new Map<Type, ObjectPlan>();

  constructor(private readonly dialect: Dialect) {
    this.styling = new JsonStyling(dialect, "data");
  }

  /** `isFloat` says that a bare number is a float even if it is whole. */
  write(value: unknown, isFloat: boolean, depth: number): string {
    if (typeof value === "string") return stringJson(value);
    if (typeof value === "number") return isFloat || !Number.isSafeInteger(value) ? floatJson(value) : `${value}`;
    if (typeof value === "boolean" || typeof value === "bigint" || value === null) return `${value}`;
    return (depth < FAST_DEPTH && this.writeCommon(value, depth + 1)) || layOut(value, this.styling);
  }

  private writeCommon(value: unknown, depth: number): string | undefined {
    if (value instanceof GclObject) {
      const isPlain = !("$form" in value || value instanceof Tuple || value.$type.def.spec.resource);
      return isPlain ? this.writeObject(value as unknown as Instance, depth) : undefined;
    }
    if (value instanceof GclArray) return this.writeArray(value, depth);
    if (value instanceof GclMap) return this.writeMap(value, depth);
    return value instanceof Time && this.dialect === 7 ? `"${timeText(value)}"` : undefined;
  }

  private writeArray(array: GclArray, depth: number): string {
    const isFloat = array.$type.args[0].kind === "float";
    return `[${array.elements.map((item) => this.write(item, isFloat, depth)).join(",")}]`;
  }

  private writeMap(map: GclMap, depth: number): string | undefined {
    const isFloat = map.$type.args[1].kind === "float";
    const members: string[] = [];
    for (const [key, value] of map) {
      if (typeof key !== "string") return undefined;
      members.push(`${stringJson(key)}:${this.write(value, isFloat, depth)}`);
    }
    return `{${members.join(",")}}`;
  }

  private writeObject(object: Instance, depth: number): string {
    const plan = this.plans.get(object.$type) ?? this.plan(object.$type);
    let text = plan.opening;
    for (const { prefix, property, isFloat, format } of plan.members) {
      const value = object[property];
      text += prefix + this.write(format === undefined ? value : (formatted(value, format) ?? value), isFloat, depth);
    }
    return `${text}}`;
  }

  private plan(type: Type): ObjectPlan {
    const label = labelOf(type.def, this.dialect);
    const members = type.def.fields.map((field, index) => ({
      prefix: `${index > 0 || label !== undefined ? "," : ""}${stringJson(memberName(field, this.dialect))}:`,
      property: field.property,
      isFloat: type.resolve(field.type).kind === "float",
      format: field.spec.format,
    }));
    const plan = { opening: label === undefined ? "{" : `{"_type":${stringJson(label)}`, members };
    this.plans.set(type, plan);
    return plan;
  }
}

function stringJson(text: string): string {
  return NEEDS_ESCAPES.test(text) ? JSON.stringify(text) : `"${text}"`;
}

const writers: Partial<Record<Dialect, DataWriter>> = {};

/** The JSON of a value in an `any`, with every digit. */
export function dataJson(value: unknown, dialect: Dialect): string {
  writers[dialect] ??= new DataWriter(dialect);
  return writers[dialect].write(value, false, 0);
}
