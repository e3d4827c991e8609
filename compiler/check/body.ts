import type { Scope } from "../names/scope.ts";
import type { ScopeOwner } from "../names/signatures.ts";
import type { FunctionSymbol, ModuleSymbol } from "../names/symbols.ts";
import { type Nulls, type Type, withNulls } from "../names/types.ts";
import type { World } from "../names/world.ts";
import type { Reporter } from "../source/diagnostic.ts";
import type { Span } from "../source/source-file.ts";
import type * as syntax from "../syntax/tree.ts";
import { OPAQUE } from "./build.ts";
import { type Fact, Flow } from "./flow.ts";
import type { Inference } from "./inference.ts";
import type { Expression, Local } from "./typed.ts";

/** What checking one function needs to know of the others. */
export interface Surroundings {
  /** Fields that are not declared nullable can hold null too. */
  readonly fieldsMayBeNull: boolean;
  /** Some object can be in the graph, so writes must tell their owner. */
  readonly usesGraph: boolean;
  /** Whether a call can give null against its declaration. The caller is checked again if the answer changes. */
  resultNulls(callee: FunctionSymbol): Nulls;
  /** Notes a call of a library function, some of which change how the whole program is compiled. */
  called(callee: FunctionSymbol): void;
  declared(local: string, module: ModuleSymbol): void;
  lambda(node: syntax.Lambda, body: Body): FunctionSymbol;
}

/** A local that the source names. */
export interface Variable extends Local {
  readonly declaration: syntax.Name;
  readonly annotation: Type | undefined;
}

export interface Loop {
  breaks: Flow;
  continues: Flow;
}

const MAX_QUOTED = 80;

/** The state of one pass over a function's body, or over an initialiser. */
export class Body {
  flow = Flow.empty;
  readonly loops: Loop[] = [];
  /** Every path written to so far, in order. */
  readonly written: string[] = [];
  resultNulls: Nulls = "never";
  needsTypes = false;
  returnsValue = false;
  readonly world: World;
  readonly report: Reporter;
  private readonly blocks: Map<string, Variable>[] = [new Map()];

  constructor(
    readonly scope: Scope,
    readonly symbol: ScopeOwner,
    /** Absent for an initialiser. */
    readonly fn: FunctionSymbol | undefined,
    readonly inference: Inference,
    readonly surroundings: Surroundings,
  ) {
    this.world = scope.world;
    this.report = scope.report;
  }

  inBlock<T>(check: () => T): T {
    this.blocks.push(new Map());
    const result = check();
    for (const variable of this.blocks.pop()!.values()) this.flow = this.flow.without(pathOfVariable(variable));
    return result;
  }

  findLocal(name: string): Variable | undefined {
    return this.blocks.findLast((block) => block.has(name))?.get(name);
  }

  localNames(): string[] {
    return this.blocks.flatMap((block) => [...block.keys()]);
  }

  /** Brings a local into scope. `initial` is the type of its first value, as its annotation sees it. */
  declare(name: syntax.Name, role: Local["role"], initial: Type, annotation: Type | undefined): Variable {
    const block = this.blocks.at(-1)!;
    if (block.has(name.text)) {
      this.report.error(name, `\`${name.text}\` is already declared in this block`, "rename it, or leave out `var`");
    }
    const type = this.inference.typeOf(name, initial, annotation !== undefined);
    const shadows = name.text === "_" || this.findLocal(name.text) !== undefined;
    const variable: Variable = { name: name.text, role, type, shadows, values: [], declaration: name, annotation };
    this.surroundings.declared(name.text, this.symbol.module);
    if (name.text !== "_") block.set(name.text, variable);
    return variable;
  }

  /** Notes a write to a path, and what is known of it from now on. */
  write(path: string | undefined, fact: Fact | undefined): void {
    if (path === undefined) return;
    this.written.push(path);
    this.flow = this.flow.without(path);
    if (fact) this.flow = this.flow.with(path, fact);
  }

  /** Whether a local was assigned after this read of it, as in `f(x, x = null)`. */
  assignedSince({ local, span }: Expression & { kind: "local" }): boolean {
    return local.values.length > 1 && local.values.at(-1)!.span.start > span.start;
  }

  /** Dialect 6 had no notion of null safety, so its programs would drown in these. */
  warnOfNull(span: Span, message: string, fix?: string): void {
    if (this.world.dialect === 7) this.report.warning(span, message, fix);
  }

  /** A piece of the source, fit for a message. */
  source(span: Span): string {
    const text = this.report.file.text.slice(span.start, Math.min(span.end, span.start + 4 * MAX_QUOTED));
    const line = text.replace(/\s+/g, " ").replace(/!!$/, "");
    return line.length > MAX_QUOTED ? `${line.slice(0, MAX_QUOTED)}…` : line;
  }

  /** The run-time description of a type. */
  descriptor(of: Type, span: Span): Expression {
    this.noteTypesNeeded([of]);
    return { kind: "descriptor", of: of.nulls === "unsure" ? withNulls(of, "never") : of, type: OPAQUE, span };
  }

  noteTypesNeeded(types: readonly Type[]): void {
    for (const { parameter, args } of types) {
      if (parameter && this.fn?.typeParameters.includes(parameter)) this.needsTypes = true;
      this.noteTypesNeeded(args);
    }
  }

  /** The key under which the flow knows an expression, if it is a local or a chain of fields. */
  pathOf(node: syntax.Expression): string | undefined {
    switch (node.kind) {
      case "this":
        return "this";
      case "name": {
        const local = this.findLocal(node.name.text);
        return local ? pathOfVariable(local) : `::${node.name.text}`;
      }
      case "path":
        return `${node.qualifier.name.text}::${node.name.text}`;
      case "parentheses":
        return this.pathOf(node.inner);
      case "nonNull":
        return this.pathOf(node.operand);
      case "unary":
        return node.operator === "*" ? step(this.pathOf(node.operand), "*") : undefined;
      case "member":
        return step(this.pathOf(node.object), node.arrow ? `*.${node.name.text}` : node.name.text);
      default:
        return undefined;
    }
  }
}

export function isVariable(local: Local): local is Variable {
  return "declaration" in local;
}

/** By place, not by name: that is the same in every pass, and differs for a local that hides another. */
export function pathOfVariable({ declaration }: Variable): string {
  return String(declaration.start);
}

function step(path: string | undefined, name: string): string | undefined {
  return path && `${path}.${name}`;
}
