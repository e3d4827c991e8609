// Containers over what is in memory once its node is loaded.
import { type Root, variablesOf } from "../../graph/variables.ts";
import { currentProgram } from "../../types/program.ts";
import type { Field } from "../../types/type.ts";
import type { GclArray } from "../../values/array.ts";
import { defOf } from "../../values/cast.ts";
import { toAny } from "../../values/float.ts";
import type { GclMap } from "../../values/map.ts";
import { type Instance, isAnonymous } from "../../values/object.ts";
import { Container, NamedContainer } from "./container.ts";
import { keyText, quotedText, typeText } from "./texts.ts";

export class Variables extends NamedContainer {
  private readonly roots: readonly Root<unknown>[] = variablesOf(currentProgram());
  readonly type = "Module variables";
  readonly size = this.roots.length;
  override readonly isRecord = true;

  valueAt(rank: number): unknown {
    return toAny(this.roots[rank].value, this.roots[rank].type);
  }

  override stepAt(rank: number): string {
    return this.roots[rank].name;
  }

  override declaredAt(rank: number): string {
    return typeText(this.roots[rank].type);
  }
}

export class Fields extends NamedContainer {
  private readonly fields: readonly Field[];
  readonly size: number;
  override readonly isRecord = true;

  constructor(private readonly object: Instance) {
    super();
    this.fields = object.$type.def.fields;
    this.size = this.fields.length;
  }

  get type(): string {
    return isAnonymous(this.object.$type.def) ? "{…}" : typeText(this.object.$type);
  }

  valueAt(rank: number): unknown {
    const field = this.fields[rank];
    return toAny(this.object[field.property], this.object.$type.resolve(field.type));
  }

  override stepAt(rank: number): string {
    return this.fields[rank].name;
  }

  override declaredAt(rank: number): string {
    return typeText(this.object.$type.resolve(this.fields[rank].type));
  }
}

export class Elements extends Container {
  readonly type: string;
  readonly size: number;

  constructor(private readonly array: GclArray) {
    super();
    this.type = typeText(array.$type);
    this.size = array.size();
  }

  valueAt(rank: number): unknown {
    return toAny(this.array.get(rank), this.array.$type.args[0]);
  }
}

export class MapEntries extends NamedContainer {
  readonly type: string;
  readonly size: number;
  override readonly keyType: string;
  private listed: [unknown, unknown][] | undefined;

  constructor(private readonly map: GclMap) {
    super();
    this.type = typeText(map.$type);
    this.size = map.size();
    this.keyType = typeText(map.$type.args[0]);
  }

  valueAt(rank: number): unknown {
    return toAny(this.entries[rank][1], this.map.$type.args[1]);
  }

  /** Keys of other kinds may print alike, so their place has to do. */
  override stepAt(rank: number): string {
    const key = this.keyAt(rank);
    if (typeof key === "string") return `:${key}`;
    return defOf(key).kind === "int" ? String(key) : `@${rank}`;
  }

  override nameAt(rank: number): string {
    return (this.map.$type.args[0].kind === "string" ? keyText : quotedText)(this.keyAt(rank));
  }

  private keyAt(rank: number): unknown {
    return toAny(this.entries[rank][0], this.map.$type.args[0]);
  }

  private get entries(): [unknown, unknown][] {
    this.listed ??= [...this.map];
    return this.listed;
  }
}

/** A node that holds a node. It takes a step, because such a chain may never end. */
export class Indirection extends NamedContainer {
  readonly size = 1;
  override readonly isRecord = true;

  constructor(
    readonly type: string,
    private readonly target: unknown,
  ) {
    super();
  }

  valueAt(): unknown {
    return this.target;
  }

  override stepAt(): string {
    return "*";
  }
}
