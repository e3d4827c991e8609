import { type GclFunction, Signature, type SignatureSpec } from "./signature.ts";
import { type Members, type Type, TypeDef, type TypeSpec } from "./type.ts";

const loaded: Module[] = [];
const signaturesByValue = new WeakMap<GclFunction, Signature[]>();
let indexed = 0;

/** The declarations of one GCL module, of a project or a library. */
export class Module {
  readonly types: TypeDef[] = [];
  bound: Readonly<Record<string, unknown>> | undefined;
  private readonly exportNames = new Map<TypeDef, string>();
  private functionSpecs: () => readonly SignatureSpec[] = () => [];
  private knownFunctions: readonly Signature[] | undefined;

  constructor(
    readonly name: string,
    /** The path in the project; a built-in library has none. */
    readonly file?: string,
  ) {}

  /** Its own functions, lambdas too. */
  get functions(): readonly Signature[] {
    this.knownFunctions ??= this.functionSpecs().map((spec) => new Signature(this, undefined, spec));
    return this.knownFunctions;
  }

  /** Its functions, and the methods of its types. */
  get signatures(): readonly Signature[] {
    return [...this.functions, ...this.types.flatMap((def) => def.signatures)];
  }

  /** Declares a type, whose class `bind` will find under `exportName`. */
  type(name: string, spec: TypeSpec, exportName: string = name): Type {
    return this.add(new TypeDef(this, name, spec), exportName);
  }

  /** Takes in a type that the runtime itself is built on. */
  builtin(type: Type, members: () => Members, exportName: string = type.def.name): Type {
    type.def.complete(members);
    return this.add(type.def, exportName);
  }

  declareFunctions(specs: () => readonly SignatureSpec[]): void {
    this.functionSpecs = specs;
  }

  /** Ties the declarations to the classes and functions that implement them. */
  bind(exports: Readonly<Record<string, unknown>>): this {
    this.bound = exports;
    for (const [def, exportName] of this.exportNames) {
      const implementation = exports[exportName] as object | undefined;
      def.implementation = implementation;
      // A node handle asks the graph for its type.
      if (typeof implementation !== "function" || def.kind === "node") continue;
      if (!Object.hasOwn(implementation.prototype, "$type")) {
        Object.defineProperty(implementation.prototype, "$type", { value: def.type, writable: true });
      }
    }
    loaded.push(this);
    return this;
  }

  private add(def: TypeDef, exportName: string): Type {
    this.types.push(def);
    this.exportNames.set(def, exportName);
    return def.type;
  }
}

export function loadedModules(): readonly Module[] {
  return loaded;
}

/** The declaration of a function value, or its overloads; none for a function that came from TypeScript. */
export function signaturesOf(value: GclFunction): readonly Signature[] {
  return signaturesByValue.get(value) ?? search(value);
}

/** Most programs never ask, so the index is not built when they start. */
function search(value: GclFunction): readonly Signature[] {
  while (!signaturesByValue.has(value) && indexed < loaded.length) {
    const overloads = new Map<string, Signature[]>();
    for (const signature of loaded[indexed++].signatures) {
      if (!signature.value) continue;
      const siblings = overloads.get(signature.localName) ?? [];
      siblings.push(signature);
      overloads.set(signature.localName, siblings);
      signaturesByValue.set(signature.value, siblings);
    }
  }
  return signaturesByValue.get(value) ?? [];
}
