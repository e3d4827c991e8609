import type { Reporter } from "../source/diagnostic.ts";
import { suggest } from "../source/suggest.ts";
import type { Name, TypeSyntax } from "../syntax/tree.ts";
import {
  type Declared,
  has,
  isBuiltin,
  type ModuleMember,
  type ModuleSymbol,
  marked,
  type Origin,
  type TypeParameter,
  type TypeSymbol,
} from "./symbols.ts";
import { ANY, ERROR, instanceOf, parameterType, primitive, type Type, withNulls } from "./types.ts";
import type { World } from "./world.ts";

const ORIGINS: readonly Origin[] = ["project", "vendor", "builtin"];

type Wanted = "type" | "name";

/** Looks up everything but locals, from one place in a module. */
export class Scope {
  constructor(
    readonly world: World,
    readonly module: ModuleSymbol,
    readonly report: Reporter,
    private readonly typeParameters: readonly TypeParameter[] = [],
    /** Those of the function around a lambda, which cannot know them. */
    private readonly erased: readonly TypeParameter[] = [],
  ) {}

  /** The declarations that a bare name can mean here: from several modules if it is ambiguous. */
  candidates(name: string, wanted: Wanted): ModuleMember[] {
    const all = this.world.declarationsOf(name).filter((member) => wanted === "name" || member.kind === "type");
    const own = all.filter((member) => member.module === this.module);
    if (own.length > 0) return own;
    const reachable = all.filter((member) => this.sees(member));
    const origin = ORIGINS.find((each) => reachable.some(({ module }) => module.origin === each));
    const nearest = reachable.filter(({ module }) => module.origin === origin);
    const used = nearest.filter(({ module }) => this.module.uses.has(module.name));
    return used.length > 0 ? used : nearest;
  }

  /** A bare name's declaration, or its overloads. None, once reported. */
  lookup(name: Name, wanted: Wanted, locals: Iterable<string> = []): ModuleMember[] {
    const found = this.candidates(name.text, wanted);
    if (found.length === 0) this.reportUnknown(name, wanted, locals);
    const homes = [...new Set(found.map(({ module }) => module))];
    if (homes.length <= 1) return this.admit(name, found);
    const choices = homes.map((module) => `\`${module.name}::${name.text}\``).join(" or ");
    this.report.error(name, `\`${name.text}\` is declared in more than one module`, `write ${choices}`);
    return [];
  }

  /** `module::name`, which reaches a project's private declarations too. */
  lookupIn(moduleName: Name, name: Name, wanted: Wanted): ModuleMember[] {
    const modules = this.world.modulesNamed(moduleName.text);
    const reaches = (member: ModuleMember): boolean =>
      (wanted === "name" || member.kind === "type") && (!isBuiltin(member) || this.sees(member));
    const found = modules.map(({ members }) => members.get(name.text)?.filter(reaches)).find((list) => list?.length);
    if (found) return this.admit(name, found);
    if (modules.length === 0) {
      const names = [...this.world.modules.map((module) => module.name), ...this.world.allNames()];
      const fix = this.libraryFix(moduleName) ?? didYouMean(moduleName.text, names);
      this.report.error(moduleName, `there is no type or module \`${moduleName.text}\``, fix);
    } else {
      const names = modules.flatMap(({ members }) => [...members.keys()]);
      const what = wanted === "type" ? "type " : "";
      this.report.error(
        name,
        `module \`${moduleName.text}\` has no ${what}\`${name.text}\``,
        didYouMean(name.text, names),
      );
    }
    return [];
  }

  typeParameter(name: string): Type | undefined {
    const parameter = this.typeParameters.findLast((each) => each.name === name);
    if (parameter) return parameterType(parameter);
    return this.erased.some((each) => each.name === name) ? ANY : undefined;
  }

  resolveType(syntax: TypeSyntax): Type {
    const named = this.resolveNamed(syntax);
    const type = syntax.isTypeof ? { ...primitive("type"), args: [named] } : named;
    return syntax.nullable ? withNulls(type, "maybe") : type;
  }

  /** Refuses a library's declaration that is not built. */
  isBuilt(name: Name, symbol: Declared): boolean {
    if (!marked(symbol, "later")) return true;
    this.report.error(name, `\`${name.text}\` is not supported in this version of gclc`);
    return false;
  }

  private resolveNamed(syntax: TypeSyntax): Type {
    const parameter = syntax.module ? undefined : this.typeParameter(syntax.name.text);
    if (parameter) return parameter;
    const [symbol] = syntax.module
      ? this.lookupIn(syntax.module, syntax.name, "type")
      : this.lookup(syntax.name, "type");
    return symbol?.kind === "type" ? instanceOf(symbol, this.resolveArguments(symbol, syntax)) : ERROR;
  }

  private resolveArguments(symbol: TypeSymbol, syntax: TypeSyntax): Type[] {
    // Dialect 6 never looked at type arguments, so its programs have wrong ones that do no harm.
    const lenient = this.world.dialect === 6;
    const before = this.report.diagnostics.length;
    const args = syntax.args.map((arg) => this.resolveType(arg));
    const expected = symbol.parameters.length;
    if (args.length > expected) {
      const count = expected === 1 ? "1 type argument" : `${expected || "no"} type arguments`;
      this.report.error(syntax.args[expected], `\`${symbol.name}\` takes ${count}, not ${args.length}`);
    }
    const problems = lenient ? this.report.diagnostics.splice(before) : [];
    for (const { span, message, fix } of problems) this.report.warning(span, message, fix);
    const valid = args.length <= expected && args.every((arg) => arg.kind !== "error");
    return symbol.parameters.map((_, i) => (valid && args[i]) || ANY);
  }

  private sees(member: ModuleMember): boolean {
    if (this.module.origin === "builtin") return isBuiltin(member);
    return !has(member, "private");
  }

  private admit(name: Name, found: ModuleMember[]): ModuleMember[] {
    const [first] = found;
    if (!first || this.module.origin === "builtin") return found;
    if (isBuiltin(first)) this.world.builtinsNamed.add(first);
    if (first.kind === "type" && first.typeKind === "node") this.world.namesNodes = true;
    return found.length > 1 || this.isBuilt(name, first) ? found : [];
  }

  private reportUnknown(name: Name, wanted: Wanted, locals: Iterable<string>): void {
    const hidden = this.world.declarationsOf(name.text).find((member) => !isBuiltin(member) && has(member, "private"));
    if (hidden) {
      const { name: home } = hidden.module;
      this.report.error(name, `\`${name.text}\` is private to module \`${home}\``, `write \`${home}::${name.text}\``);
      return;
    }
    const fix = this.libraryFix(name) ?? didYouMean(name.text, [...locals, ...this.world.allNames()]);
    this.report.error(name, `unknown ${wanted} \`${name.text}\``, fix);
  }

  libraryFix(name: Name): string | undefined {
    const library = this.world.libraryOffering(name.text);
    return library && `add \`@library("${library}");\` to project.gcl`;
  }
}

export function didYouMean(name: string, candidates: Iterable<string>): string | undefined {
  const near = suggest(
    name,
    [...candidates].filter((candidate) => candidate !== name),
  );
  return near && `did you mean \`${near}\`?`;
}
