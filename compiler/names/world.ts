import type { Dialect } from "../project/project.ts";
import { type ModuleMember, type ModuleSymbol, membersOf, type TypeSymbol } from "./symbols.ts";
import { instanceOf, type Type } from "./types.ts";

/** Every module that a program can see. */
export class World {
  /** The built-in types and functions that the project names. */
  readonly builtinsNamed = new Set<ModuleMember>();
  /** Whether the project names a node type. */
  namesNodes = false;
  private readonly byName = new Map<string, ModuleMember[]>();
  private readonly modulesByName = new Map<string, ModuleSymbol[]>();

  constructor(
    /** The project's, then the built-in ones. */
    readonly modules: readonly ModuleSymbol[],
    readonly dialect: Dialect,
    /** The `@library` that would bring in a module or a name that is missing, if there is one. */
    readonly libraryOffering: (name: string) => string | undefined = () => undefined,
  ) {
    for (const module of modules) {
      append(this.modulesByName, module.name, module);
      for (const member of membersOf(module)) append(this.byName, member.name, member);
    }
  }

  get projectModules(): ModuleSymbol[] {
    return this.modules.filter((module) => module.origin !== "builtin");
  }

  /** The declarations of that name in all modules. */
  declarationsOf(name: string): readonly ModuleMember[] {
    return this.byName.get(name) ?? [];
  }

  /** The project's comes first. */
  modulesNamed(name: string): readonly ModuleSymbol[] {
    return this.modulesByName.get(name) ?? [];
  }

  allNames(): Iterable<string> {
    return this.byName.keys();
  }

  /** A type that the language itself refers to, whatever the project declares. */
  coreSymbol(name: string): TypeSymbol | undefined {
    const found = this.declarationsOf(name).find(({ module }) => module.origin === "builtin" && module.name === "core");
    return found?.kind === "type" ? found : undefined;
  }

  coreType(name: string, ...args: Type[]): Type {
    const symbol = this.coreSymbol(name)!;
    return args.length > 0 ? instanceOf(symbol, args) : instanceOf(symbol);
  }

  /** Where a type's members are declared; primitives have theirs in `core`. */
  symbolOf(type: Type): TypeSymbol | undefined {
    return type.symbol ?? this.coreSymbol(type.kind);
  }
}

function append<T>(map: Map<string, T[]>, key: string, value: T): void {
  const list = map.get(key);
  if (list) list.push(value);
  else map.set(key, [value]);
}
