import type { Type, TypeDef } from "./type.ts";

/** A GCL function value is the JavaScript function itself; `signaturesOf` describes it. */
export type GclFunction = (...args: never[]) => unknown;

/** The module that a declaration belongs to. */
export interface Home {
  readonly name: string;
  /** What the module exports, once it is loaded. */
  readonly bound?: Readonly<Record<string, unknown>>;
}

export interface Parameter {
  readonly name: string;
  readonly type: Type;
}

export interface SignatureSpec {
  readonly name: string;
  /** The JavaScript name, where it differs. */
  readonly property?: string;
  readonly parameters?: readonly Parameter[];
  /** Absent if none is declared. */
  readonly result?: Type;
  readonly static?: boolean;
  readonly task?: boolean;
  readonly lambda?: boolean;
  /** A library's static function that takes the type it is called on, before its parameters. */
  readonly takesType?: boolean;
  /** The string arguments of `@expose`, `@permission`, `@tag`, `@test`, `@write` and `@json_direct_param`, by name. */
  readonly annotations?: Readonly<Record<string, readonly string[] | undefined>>;
  readonly doc?: string;
  /** First line and column, last line and column: how a stack frame finds its function. */
  readonly span?: readonly [number, number, number, number];
}

/** A function, a static function or a method. */
export class Signature {
  readonly name: string;
  readonly property: string;
  readonly parameters: readonly Parameter[];
  /** Specs come in many shapes, so a call would be slow to read it there. */
  readonly result: Type | undefined;
  private known: GclFunction | undefined = undefined;

  constructor(
    readonly module: Home,
    readonly owner: TypeDef | undefined,
    readonly spec: SignatureSpec,
  ) {
    this.name = spec.name;
    this.property = spec.property ?? spec.name;
    this.parameters = spec.parameters ?? [];
    this.result = spec.result;
  }

  /** `name` or `Type::name` */
  get localName(): string {
    return this.owner ? `${this.owner.name}::${this.name}` : this.name;
  }

  get qualifiedName(): string {
    return `${this.module.name}::${this.localName}`;
  }

  /** The function value; `undefined` for an instance method. */
  get value(): GclFunction | undefined {
    if (this.known || (this.owner && !this.spec.static)) return this.known;
    const holder = (this.owner ? this.owner.implementation : this.module.bound) as Record<string, unknown> | undefined;
    this.known = holder?.[this.property] as GclFunction | undefined;
    return this.known;
  }

  /** The arguments of an annotation; `undefined` if the function does not have it. */
  annotation(name: string): readonly string[] | undefined {
    return this.spec.annotations?.[name];
  }
}
