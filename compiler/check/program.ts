// Checks the declarations and bodies of some modules.
import { resolveFunction, scopeOf, typeParametersOf } from "../names/signatures.ts";
import {
  descendantsOf,
  type EntrySymbol,
  type FunctionSymbol,
  has,
  isBuiltin,
  type ModuleSymbol,
  marked,
  membersOf,
  type VariableSymbol,
} from "../names/symbols.ts";
import type { Nulls } from "../names/types.ts";
import type { World } from "../names/world.ts";
import { type Diagnostic, Reporter } from "../source/diagnostic.ts";
import type * as syntax from "../syntax/tree.ts";
import { checkDeclaration, checkModuleHeader, fieldOptions } from "./annotations.ts";
import type { Body, Surroundings } from "./body.ts";
import { type Checked, checkFunction, checkValue } from "./functions.ts";
import { bridgeTo, checkInheritance } from "./inheritance.ts";
import { librariesNeeded } from "./libraries.ts";
import type { CheckedProgram, Expression, FieldOptions, TypedFunction } from "./typed.ts";

/** Something with code of its own to check. */
type Unit = FunctionSymbol | VariableSymbol | EntrySymbol;

export function checkProgram(
  world: World,
  modules: readonly ModuleSymbol[],
  diagnostics: Diagnostic[],
): CheckedProgram {
  const units = modules.flatMap(unitsOf);
  for (const module of modules.filter(({ origin }) => origin !== "builtin"))
    checkDeclarations(world, module, diagnostics);
  const bodies = new Bodies(
    world,
    units.some((unit) => unit.kind === "variable" && !unit.owner),
    diagnostics,
  );
  bodies.checkAll(units);
  const options = new Map<VariableSymbol, FieldOptions>();
  for (const field of units) {
    if (field.kind !== "variable" || !field.owner) continue;
    options.set(
      field,
      fieldOptions(field, new Reporter(field.file, diagnostics), (node) => bodies.evaluate(field, node)),
    );
  }
  for (const checked of [...bodies.functions.values(), ...bodies.values.values()]) {
    for (const diagnostic of checked.diagnostics) diagnostics.push(diagnostic);
  }
  const unfit = [...bodies.functions.keys()].filter(({ implemented }) => implemented && !implemented.fits);
  return {
    world,
    libraries: librariesNeeded(world, bodies.usesGraph),
    usesGraph: bodies.usesGraph,
    usesThreads: bodies.usesThreads,
    listsTypes: bodies.listsTypes,
    functions: resultsOf(bodies.functions),
    bridges: new Map(unfit.map((method) => [method, bridgeTo(method)])),
    values: resultsOf(bodies.values),
    localNames: bodies.localNames,
    fieldOptions: options,
  };
}

function resultsOf<K, T>(checked: ReadonlyMap<K, Checked<T>>): Map<K, T> {
  return new Map([...checked].map(([key, { result }]) => [key, result]));
}

function unitsOf(module: ModuleSymbol): Unit[] {
  return membersOf(module).flatMap((member): Unit[] =>
    member.kind === "type"
      ? [...member.entries.values(), ...member.statics, ...member.fields, ...member.methods]
      : [member],
  );
}

function checkDeclarations(world: World, module: ModuleSymbol, diagnostics: Diagnostic[]): void {
  checkModuleHeader(world, module, diagnostics);
  const types = membersOf(module).filter((member) => member.kind === "type");
  for (const symbol of [...types, ...unitsOf(module)]) checkDeclaration(symbol, new Reporter(symbol.file, diagnostics));
  for (const symbol of types) checkInheritance(symbol, new Reporter(symbol.file, diagnostics));
}

/**
 * Checks bodies, on hopeful assumptions about the rest: that functions keep their word about null, and that the
 * program leaves the graph alone. Each is given up at most once, and then whatever relied on it is checked again.
 */
class Bodies implements Surroundings {
  readonly functions = new Map<FunctionSymbol, Checked<TypedFunction>>();
  readonly values = new Map<VariableSymbol | EntrySymbol, Checked<Expression>>();
  readonly localNames = new Map<ModuleSymbol, Set<string>>();
  fieldsMayBeNull: boolean;
  usesGraph: boolean;
  usesThreads = false;
  listsTypes = false;
  private readonly queue = new Set<Unit>();
  private readonly givesNull = new Set<FunctionSymbol>();
  private readonly callers = new Map<FunctionSymbol, Set<Unit>>();
  private readonly lambdas = new Map<syntax.Lambda, FunctionSymbol>();
  private current: Unit | undefined;
  private leavesNulls = false;

  constructor(
    private readonly world: World,
    hasModuleVariables: boolean,
    private readonly diagnostics: Diagnostic[],
  ) {
    this.fieldsMayBeNull = world.dialect === 6;
    this.usesGraph = hasModuleVariables || world.namesNodes;
  }

  checkAll(units: readonly Unit[]): void {
    for (const unit of [...units, ...this.lambdas.values()]) this.queue.add(unit);
    for (const unit of this.queue) {
      this.queue.delete(unit);
      this.check(unit);
    }
    if ((this.world.namesNodes && !this.usesGraph) || (this.leavesNulls && !this.fieldsMayBeNull)) {
      this.usesGraph ||= this.world.namesNodes;
      this.fieldsMayBeNull ||= this.leavesNulls;
      this.checkAll(units);
    }
  }

  /** Checks an annotation's argument. */
  evaluate(field: VariableSymbol, node: syntax.Expression): Expression {
    const entry = { ...field, kind: "entry", owner: field.owner! } as const;
    const { result, diagnostics } = checkValue(this.world, entry, node, this);
    this.diagnostics.push(...diagnostics);
    return result;
  }

  resultNulls(callee: FunctionSymbol): Nulls {
    const heirs = has(callee, "abstract") && callee.owner ? descendantsOf(callee.owner) : [];
    const implementations = heirs.flatMap(({ methods }) => methods.filter((method) => method.name === callee.name));
    for (const each of [callee, ...implementations]) {
      this.callers.set(each, (this.callers.get(each) ?? new Set<Unit>()).add(this.current!));
    }
    const doubtful =
      this.givesNull.has(callee) || implementations.some((each) => this.givesNull.has(each) || !each.implemented?.fits);
    return doubtful ? "unsure" : "never";
  }

  called(callee: FunctionSymbol): void {
    if (marked(callee, "leaves_nulls")) this.leavesNulls = true;
    if (marked(callee, "threaded")) this.usesThreads = true;
    if (marked(callee, "lists_types")) this.listsTypes = true;
  }

  declared(local: string, module: ModuleSymbol): void {
    this.localNames.set(module, (this.localNames.get(module) ?? new Set<string>()).add(local));
  }

  /** A lambda captures nothing, so it is a function of the module like any other. */
  lambda(node: syntax.Lambda, body: Body): FunctionSymbol {
    const known = this.lambdas.get(node);
    if (known) return known;
    const symbol = lambdaSymbol(node, body);
    resolveFunction(symbol, scopeOf(this.world, symbol, this.diagnostics));
    this.lambdas.set(node, symbol);
    this.queue.add(symbol);
    return symbol;
  }

  private check(unit: Unit): void {
    this.current = unit;
    if (unit.kind !== "function") {
      if (unit.syntax.value) this.values.set(unit, checkValue(this.world, unit, unit.syntax.value, this));
      return;
    }
    if (isBuiltin(unit) || has(unit, "abstract")) return;
    const checked = checkFunction(this.world, unit, this);
    this.functions.set(unit, checked);
    if (checked.result.resultNulls === "never" || this.givesNull.has(unit)) return;
    this.givesNull.add(unit);
    for (const caller of this.callers.get(unit) ?? []) this.queue.add(caller);
  }
}

function lambdaSymbol(node: syntax.Lambda, body: Body): FunctionSymbol {
  const { module, file, enclosing } = body.symbol;
  const { line, column } = file.positionAt(node.start);
  const name = { text: `lambda@${line}:${column}`, start: node.start, end: node.start + "fn".length };
  return {
    kind: "function",
    name: name.text,
    module,
    file,
    syntax: {
      ...node,
      kind: "function",
      name,
      doc: undefined,
      annotations: [],
      modifiers: new Set(),
      isTask: false,
      typeParameters: [],
    },
    owner: undefined,
    typeParameters: [],
    parameters: [],
    result: undefined,
    enclosing: {
      locals: new Set([...(enclosing?.locals ?? []), ...body.localNames()]),
      typeParameters: [...(enclosing?.typeParameters ?? []), ...typeParametersOf(body.symbol)],
    },
  };
}
