// What a running program knows of its types. It arrives as data, from generated code.
import { plainSpelling } from "./names.ts";
import { type Home, Signature, type SignatureSpec } from "./signature.ts";

/** How the values of a type are represented. */
export type Kind =
  | "any"
  | "null"
  | "bool"
  | "int"
  | "float"
  | "char"
  | "string"
  | "time"
  | "duration"
  | "geo"
  | "enum"
  | "function"
  | "type"
  | "field"
  | "node"
  | "array"
  | "map"
  | "object"
  /** A typed array, in a hidden field of a library type. */
  | "packed"
  /** A type parameter: it stands for one of its object's `slots`. */
  | "slot";

export interface TypeSpec {
  readonly kind?: Kind;
  readonly parameters?: readonly string[];
  readonly abstract?: boolean;
  /** Cannot be stored. */
  readonly volatile?: boolean;
  /** Holds more than its fields (a reader, an engine): it cannot be stored, cloned or written as JSON. */
  readonly resource?: boolean;
  /** An enum whose entries can also be named by `plainSpelling`. */
  readonly spellings?: boolean;
  /** For a type parameter, its index in `slots`. */
  readonly slot?: number;
  /** A function, because types refer to each other in cycles. */
  readonly members?: () => Members;
}

export interface Members {
  readonly parent?: Type;
  /** The type's own, hidden ones too. */
  readonly fields?: readonly FieldSpec[];
  readonly methods?: readonly SignatureSpec[];
  /** From the values of all fields, in the order of `storedFields`, to the constructor's argument. */
  readonly pack?: (values: readonly unknown[]) => object;
  /** The way back. Each type has its own pair, so that V8 sees one shape in each. */
  readonly unpack?: (object: Record<string, unknown>) => unknown[];
}

/** The arguments of `@format`: a pattern and maybe a `TimeZone` entry, or a `DurationUnit` entry, by name. */
export interface FieldFormat {
  readonly pattern?: string;
  readonly zone?: string;
  readonly unit?: string;
}

export interface FieldSpec {
  readonly name: string;
  readonly type: Type;
  /** The JavaScript property, where it differs from the name. */
  readonly property?: string;
  /** What dialect 6 calls it. */
  readonly name6?: string;
  /** The constructor fills it in when given `undefined`. */
  readonly hasDefault?: boolean;
  readonly private?: boolean;
  /** Stored and cloned, but never printed or reflected. */
  readonly hidden?: boolean;
  readonly precision?: number;
  readonly format?: FieldFormat;
  readonly doc?: string;
}

/** A field; also the GCL value `Type::field`. A child type shares its parent's. */
export class Field {
  readonly name: string;
  readonly property: string;
  /** As declared; see `Type.resolve`. */
  readonly type: Type;

  constructor(
    readonly owner: TypeDef,
    readonly spec: FieldSpec,
    /** Its place among the visible fields; -1 if hidden. */
    readonly offset: number,
  ) {
    this.name = spec.name;
    this.property = spec.property ?? spec.name;
    this.type = spec.type;
  }
}

/** An entry of an enum. */
export class GclEnum {
  declare $type: Type;

  constructor(
    readonly name: string,
    readonly offset: number,
    private known: unknown = null,
    /** For a value that is no literal, and may need a module that has not loaded yet. */
    private compute?: () => unknown,
  ) {}

  /** As it would be held in an `any`. */
  get value(): unknown {
    if (this.compute) this.known = this.compute();
    this.compute = undefined;
    return this.known;
  }

  /**
   * Called before a large enum's entries are added. V8 takes quadratic time to add static properties to a class,
   * longer for the time zones than all the rest of start-up, unless a deletion has turned the class into a hash table.
   */
  protected static $expectMany(): true {
    // biome-ignore lint/complexity/noThisInStatic: it is the enum's own class that must change.
    const enumClass: { $first?: 0; $second?: 0 } = Object.assign(this, { $first: 0, $second: 0 } as const);
    delete enumClass.$first;
    delete enumClass.$second;
    return true;
  }
}

type Constructor = new (fields: object, type: Type) => object;

interface Layout {
  readonly members: Members;
  readonly fields: readonly Field[];
  readonly storedFields: readonly Field[];
  readonly byName: ReadonlyMap<string, Field>;
}

/** A declared type, whatever its arguments; also the GCL value that a type's name stands for. */
export class TypeDef {
  readonly kind: Kind;
  readonly parameters: readonly string[];
  /** This type, not nullable, with `any?` for every argument. */
  readonly type: Type;
  /** The class, or for a primitive the object that holds its methods. `Module.bind` sets it. */
  implementation: object | undefined;
  private members: (() => Members) | undefined;
  private knownLayout: Layout | undefined;
  private knownSignatures: readonly Signature[] | undefined;
  private readonly methodsByName = new Map<string, readonly Signature[]>();
  private readonly applied = new Map<string, Type>();

  constructor(
    readonly module: Home,
    readonly name: string,
    readonly spec: TypeSpec,
  ) {
    this.kind = spec.kind ?? "object";
    this.parameters = spec.parameters ?? [];
    this.members = spec.members;
    this.type = this.apply(this.parameters.map(() => anything));
  }

  /** `module::Name` */
  get qualifiedName(): string {
    return `${this.module.name}::${this.name}`;
  }

  /** In terms of this type's own slots. */
  get parent(): Type | undefined {
    return this.layout.members.parent;
  }

  /** The visible fields, inherited ones first. */
  get fields(): readonly Field[] {
    return this.layout.fields;
  }

  /** All fields, hidden ones too: the whole state of an object. */
  get storedFields(): readonly Field[] {
    return this.layout.storedFields;
  }

  /** An enum's entries, as declared. */
  get entries(): readonly GclEnum[] {
    return (this.implementation as { $entries?: readonly GclEnum[] } | undefined)?.$entries ?? [];
  }

  /** Its own methods, static ones too. */
  get signatures(): readonly Signature[] {
    this.knownSignatures ??= (this.layout.members.methods ?? []).map((spec) => new Signature(this.module, this, spec));
    return this.knownSignatures;
  }

  /** A field that GCL can name. */
  field(name: string): Field | undefined {
    return this.layout.byName.get(name);
  }

  entry(name: string): GclEnum | undefined {
    const exact = this.entries.find((entry) => entry.name === name);
    return exact || !this.spec.spellings ? exact : this.entries.find((entry) => plainSpelling(entry.name) === name);
  }

  /** The overloads of an instance method, from the nearest type that declares it. */
  methods(name: string): readonly Signature[] {
    let found = this.methodsByName.get(name);
    if (found === undefined) {
      found = this.signatures.filter((signature) => signature.name === name && !signature.spec.static);
      if (found.length === 0) found = this.parent?.def.methods(name) ?? found;
      this.methodsByName.set(name, found);
    }
    return found;
  }

  /** Whether this is `other`, or descends from it. */
  extends(other: TypeDef): boolean {
    return this === other || (this.parent?.def.extends(other) ?? false);
  }

  /** The values of `object`'s `storedFields`. */
  unpack(object: object): unknown[] {
    return this.layout.members.unpack?.(object as Record<string, unknown>) ?? [];
  }

  pack(values: readonly unknown[]): object {
    return this.layout.members.pack?.(values) ?? {};
  }

  /** Gives a built-in type the members that its GCL declaration lists. */
  complete(members: () => Members): Type {
    this.members = members;
    this.knownLayout = this.knownSignatures = undefined;
    this.methodsByName.clear();
    return this.type;
  }

  apply(args: readonly Type[]): Type {
    const key = args.map((arg) => arg.id).join();
    let type = this.applied.get(key);
    if (type === undefined) {
      type = new Type(this, args);
      this.applied.set(key, type);
    }
    return type;
  }

  private get layout(): Layout {
    this.knownLayout ??= this.layOut(this.members?.() ?? {});
    return this.knownLayout;
  }

  private layOut(members: Members): Layout {
    const fields = [...(members.parent?.def.fields ?? [])];
    const storedFields = [...(members.parent?.def.storedFields ?? [])];
    for (const spec of members.fields ?? []) {
      const field = new Field(this, spec, spec.hidden ? -1 : fields.length);
      if (!spec.hidden) fields.push(field);
      storedFields.push(field);
    }
    const byName = new Map<string, Field>();
    for (const field of storedFields.filter(({ spec }) => !(spec.hidden && spec.private))) {
      byName.set(field.name, field).set(field.spec.name6 ?? field.name, field);
    }
    return { members, fields, storedFields, byName };
  }
}

let typeCount = 0;

/** A type with its arguments and nullability. There is one instance of each, so `===` compares them. */
export class Type {
  readonly id = typeCount++;
  readonly kind: Kind;
  readonly nonNull: Type;
  readonly orNull: Type;
  private knownSlots: readonly Type[] | undefined;
  private knownFieldTypes: readonly Type[] | undefined;

  constructor(
    readonly def: TypeDef,
    readonly args: readonly Type[],
    twin?: Type,
  ) {
    this.kind = def.kind;
    this.nonNull = twin ?? this;
    this.orNull = twin ? this : new Type(def, args, this);
  }

  get nullable(): boolean {
    return this === this.orNull;
  }

  /** The arguments of the whole line of parents, the root's first, so that a parameter has one index in all heirs. */
  get slots(): readonly Type[] {
    if (this.knownSlots === undefined) {
      const { parent } = this.def;
      const own = [...(parent?.slots ?? []), ...this.args];
      this.knownSlots = parent ? [...parent.slots.map((slot) => slot.substitute(own)), ...this.args] : own;
    }
    return this.knownSlots;
  }

  /** The types of `def.storedFields`, with this type's arguments filled in. */
  get fieldTypes(): readonly Type[] {
    this.knownFieldTypes ??= this.def.storedFields.map((field) => this.resolve(field.type));
    return this.knownFieldTypes;
  }

  of(...args: Type[]): Type {
    return this.def.apply(args);
  }

  /** What the declared type of one of its members means for this type: `T?` is `int?` for a `Box<int>`. */
  resolve(declared: Type): Type {
    return declared.kind === "slot" || declared.args.length > 0 ? declared.substitute(this.slots) : declared;
  }

  /** An object from the values of its `storedFields`, unchecked. `undefined` takes a field's default, or null. */
  create(values: readonly unknown[]): object {
    return new (this.def.implementation as Constructor)(this.def.pack(values), this.nonNull);
  }

  /** As GCL writes it, without arguments that are all `any?`. */
  toString(): string {
    const args = this.args.every((arg) => arg === anything) ? "" : `<${this.args.join(",")}>`;
    return `${this.def.name}${args}${this.nullable && this.kind !== "null" ? "?" : ""}`;
  }

  private substitute(slots: readonly Type[]): Type {
    if (this.kind !== "slot" && this.args.length === 0) return this;
    const type =
      this.kind === "slot" ? slots[this.def.spec.slot!] : this.of(...this.args.map((arg) => arg.substitute(slots)));
    return this.nullable ? type.orNull : type;
  }
}

// `any?` is the default argument of every other type, so it is made here.
export const anything: Type = new TypeDef({ name: "core" }, "any", { kind: "any" }).type.orNull;

const slotTypes: Type[] = [];

/** The type parameter at `index` of its object's `slots`. */
export function slot(index: number): Type {
  slotTypes[index] ??= new TypeDef({ name: "core" }, String(index), { kind: "slot", slot: index }).type;
  return slotTypes[index];
}
