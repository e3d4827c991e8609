// The JSON form of values: for files and HTTP, and how dialect 6 prints.
import { signaturesOf } from "../types/module.ts";
import type { Dialect } from "../types/program.ts";
import type { GclFunction } from "../types/signature.ts";
import type { Field, GclEnum, TypeDef } from "../types/type.ts";
import type { GclArray } from "../values/array.ts";
import { defOf } from "../values/cast.ts";
import { fault, GclError } from "../values/error.ts";
import { toAny } from "../values/float.ts";
import { frameText } from "../values/frames.ts";
import type { Geo } from "../values/geo.ts";
import type { NodeHandle } from "../values/handle.ts";
import { div, floorDiv, mod, mul, sub } from "../values/int.ts";
import type { GclMap } from "../values/map.ts";
import { type Instance, isAnonymous, Tuple } from "../values/object.ts";
import type { Duration, Time } from "../values/time.ts";
import { type CustomForm, fieldValues, Group, layOut, Raw, type Styling } from "./form.ts";
import { declarationName } from "./notation.ts";
import { degreesText, exactFloatText, floatText, handleText, timeText } from "./scalars.ts";
import { formatted } from "./time-format.ts";

/** Data loses no digit, and refuses what could not be read back. Printing rounds floats, and shows anything. */
type Purpose = "data" | "print";

export class JsonStyling implements Styling {
  readonly cycle: string | undefined;

  constructor(
    private readonly dialect: Dialect,
    private readonly purpose: Purpose,
  ) {
    this.cycle = purpose === "print" ? '"…"' : undefined;
  }

  open({ label, members }: Group): { prefix: string; members: Group["members"] } {
    return { prefix: "", members: label === undefined ? members : [["_type", label], ...members] };
  }

  name(name: string): string {
    return JSON.stringify(name);
  }

  formOf(value: unknown): unknown {
    const def = defOf(value);
    switch (def.kind) {
      case "null":
      case "bool":
      case "int":
        return new Raw(String(value));
      case "float":
        return this.floatForm(Number(value));
      case "string":
      case "char":
        return new Raw(JSON.stringify(String(value)));
      case "array":
        return (value as GclArray).elements.map((item) => toAny(item, (value as GclArray).$type.args[0]));
      case "map":
        return this.mapForm(value as GclMap);
      case "object":
        return (value as Partial<CustomForm>).$form?.(`json${this.dialect}`) ?? this.objectForm(value as Instance);
      default:
        return this.dialect === 6 ? new Group(dottedName(def), this.members6(value)) : this.scalar7(value);
    }
  }

  private floatForm(value: number): Raw {
    return new Raw(this.purpose === "print" ? floatText(value) : floatJson(value));
  }

  private scalar7(value: unknown): unknown {
    switch (defOf(value).kind) {
      case "time":
        return timeText(value as Time);
      case "duration":
        return (value as Duration).us;
      case "geo":
        return new Group(undefined, geoMembers(value as Geo));
      case "enum":
        return (value as GclEnum).name;
      case "node":
        return handleText(value as NodeHandle);
      default:
        return this.declaration(value as GclFunction);
    }
  }

  private members6(value: unknown): Group["members"] {
    switch (defOf(value).kind) {
      case "time": {
        const epoch = floorDiv((value as Time).us, 1e6);
        return Object.entries({ epoch, us: sub((value as Time).us, mul(epoch, 1e6)) });
      }
      case "duration":
        return Object.entries({ s: div((value as Duration).us, 1e6), us: mod((value as Duration).us, 1e6) });
      case "geo":
        return geoMembers(value as Geo);
      case "enum":
        return [["field", (value as GclEnum).name]];
      case "node":
        return [["ref", handleText(value as NodeHandle)]];
      default:
        return [["fqn", this.declaration(value as GclFunction)]];
    }
  }

  private declaration(value: GclFunction): string {
    if (this.purpose === "data" && typeof value === "function") {
      const [signature] = signaturesOf(value);
      if (!signature || signature.spec.lambda) throw fault("a lambda has no JSON form");
    }
    return declarationName(value);
  }

  private mapForm(map: GclMap): Group {
    const [keyType, valueType] = map.$type.args;
    return new Group(
      undefined,
      Array.from(map, ([key, value]) => [this.keyText(toAny(key, keyType)), toAny(value, valueType)]),
    );
  }

  private keyText(key: unknown): string {
    if (typeof key === "string") return key;
    const text = layOut(key, new JsonStyling(7, this.purpose));
    return text.startsWith('"') ? JSON.parse(text) : text;
  }

  private objectForm(object: Instance): unknown {
    const { def } = object.$type;
    if (def.spec.resource && this.purpose === "data") throw fault(`a \`${def.name}\` has no JSON form`);
    const fields = fieldValues(object);
    if (this.dialect === 7 && object instanceof Tuple) return fields.map(([, value]) => value);
    if (this.dialect === 6 && object instanceof GclError) {
      const { code, value, frames } = object;
      return new Group("core.Error", Object.entries({ code, value, stack: Array.from(frames, frameText) }));
    }
    return new Group(
      labelOf(def, this.dialect),
      fields.map(([field, value]) => [memberName(field, this.dialect), this.fieldForm(field, value)]),
    );
  }

  private fieldForm({ spec: { format } }: Field, value: unknown): unknown {
    return format !== undefined && this.purpose === "data" ? (formatted(value, format) ?? value) : value;
  }
}

/** With every digit. The floats that JSON has no number for are strings. */
export function floatJson(value: number): string {
  return Number.isFinite(value) ? exactFloatText(value) : `"${value}"`;
}

/** The `_type` of an object, if it gets one. */
export function labelOf(def: TypeDef, dialect: Dialect): string | undefined {
  if (dialect === 7) return def.parent ? def.qualifiedName : undefined;
  return isAnonymous(def) ? undefined : dottedName(def);
}

export function memberName(field: Field, dialect: Dialect): string {
  return dialect === 6 ? (field.spec.name6 ?? field.name) : field.name;
}

/** `module.Name`, as dialect 6 writes a `_type`. */
export function dottedName(def: TypeDef): string {
  return `${def.module.name}.${def.name}`;
}

function geoMembers({ lat, lng }: Geo): Group["members"] {
  return Object.entries({ lat: new Raw(degreesText(lat)), lng: new Raw(degreesText(lng)) });
}
