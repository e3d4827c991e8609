import type { Module } from "./module.ts";
import type { Signature } from "./signature.ts";
import type { Type, TypeDef } from "./type.ts";

export type Dialect = 6 | 7;

export interface ProgramSpec {
  readonly dialect: Dialect;
  /** The project's modules, the root first. */
  readonly modules: readonly Module[];
  /** The library modules that it uses. */
  readonly libraries: readonly Module[];
  /** `@library`, `@permission` and `@role` pragmas: the name, then the arguments. */
  readonly pragmas?: readonly (readonly string[])[];
  /** It declares a module variable, or names a node type. */
  readonly usesGraph?: boolean;
  /** It awaits jobs, spawns tasks, or calls something else that needs a second thread. */
  readonly usesThreads?: boolean;
  /** The library types that it names; only for a program that asks for them. */
  readonly namedTypes?: readonly Type[];
}

let current: Program | undefined;

/** One compiled project. */
export class Program {
  readonly dialect: Dialect;
  readonly modules: readonly Module[];
  readonly usesGraph: boolean;
  readonly usesThreads: boolean;
  libraries: readonly Module[];

  constructor(private readonly spec: ProgramSpec) {
    this.dialect = spec.dialect;
    this.modules = spec.modules;
    this.libraries = spec.libraries;
    this.usesGraph = spec.usesGraph ?? false;
    this.usesThreads = spec.usesThreads ?? false;
    current = this;
  }

  /** Adds a library module that the project need not name, as the server does with `runtime`. */
  include(library: Module): void {
    if (!this.libraries.includes(library)) this.libraries = [...this.libraries, library];
  }

  /** The project's types, then the libraries'. */
  get types(): TypeDef[] {
    return [...this.modules, ...this.libraries].flatMap((module) => module.types);
  }

  /** The project's types, then those of the libraries that it names. */
  get namedTypes(): TypeDef[] {
    return [...this.modules.flatMap((module) => module.types), ...(this.spec.namedTypes ?? []).map(({ def }) => def)];
  }

  /** The project's functions and static functions, lambdas too. */
  get functions(): Signature[] {
    return this.modules.flatMap((module) => module.signatures.filter(isCallable));
  }

  /** The arguments of each pragma of that name. */
  pragmas(name: string): (readonly string[])[] {
    return (this.spec.pragmas ?? []).filter((pragma) => pragma[0] === name).map((pragma) => pragma.slice(1));
  }

  findType(module: string, name: string): TypeDef | undefined {
    return this.named(module)
      .flatMap(({ types }) => types)
      .find((def) => def.name === name);
  }

  /** By `module::name` or `module::Type::name`, or the same with dots. */
  findFunction(qualifiedName: string): Signature | undefined {
    const wanted = qualifiedName.replaceAll(".", "::");
    return this.named(wanted.split("::")[0])
      .flatMap(({ signatures }) => signatures)
      .find((signature) => isCallable(signature) && signature.qualifiedName === wanted);
  }

  /** Binds one of the project's modules. */
  bind(module: string, exports: Readonly<Record<string, unknown>>): void {
    this.named(module)[0].bind(exports);
  }

  private named(name: string): Module[] {
    return [...this.modules, ...this.libraries].filter((module) => module.name === name);
  }
}

function isCallable(signature: Signature): boolean {
  return signature.owner === undefined || signature.spec.static === true;
}

/** The program whose transaction is running; outside of one, the last that was loaded. */
export function currentProgram(): Program {
  if (current === undefined) throw new Error("no GCL program is loaded");
  return current;
}

export function currentDialect(): Dialect {
  return current?.dialect ?? 7;
}

/** Runs `body` as `program`, which matters when one process has loaded several. */
export function withProgram<T>(program: Program, body: () => T): T {
  const outer = current;
  current = program;
  try {
    return body();
  } finally {
    current = outer;
  }
}
