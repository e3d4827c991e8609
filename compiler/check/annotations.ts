// Annotations, pragmas, `use` and modifiers: what may stand where.
import { didYouMean } from "../names/scope.ts";
import { annotation, type Declared, has, type ModuleSymbol, type VariableSymbol } from "../names/symbols.ts";
import type { World } from "../names/world.ts";
import { type Diagnostic, Reporter } from "../source/diagnostic.ts";
import type * as syntax from "../syntax/tree.ts";
import type { Expression, FieldOptions } from "./typed.ts";

/** The annotations of a function that matter when the program runs. Their arguments are strings. */
export const RUN_TIME_ANNOTATIONS = ["expose", "write", "permission", "role", "tag", "test", "json_direct_param"];
/** The pragmas that matter then. */
export const RUN_TIME_PRAGMAS = ["library", "permission", "role"];

const ANNOTATIONS = [...RUN_TIME_ANNOTATIONS, "volatile", "unserializable", "precision", "format"];
const PRAGMAS = [...RUN_TIME_PRAGMAS, "include", "expose"];
/** Dialect 6 had the functions of `core` in a module of this name. */
const FORMER_MODULES = ["math"];

export function checkModuleHeader(world: World, module: ModuleSymbol, diagnostics: Diagnostic[]): void {
  for (const { file, pragmas, uses } of module.trees) {
    const report = new Reporter(file, diagnostics);
    for (const pragma of pragmas) {
      checkKnown(pragma, PRAGMAS, report);
      if (pragma.name.text === "permission" || pragma.name.text === "role") checkStrings(pragma, report);
    }
    for (const use of uses) {
      if (
        world.modulesNamed(use.text).length > 0 ||
        world.libraryOffering(use.text) ||
        FORMER_MODULES.includes(use.text)
      )
        continue;
      report.error(
        use,
        `there is no module \`${use.text}\``,
        didYouMean(
          use.text,
          world.modules.map(({ name }) => name),
        ),
      );
    }
  }
}

export function checkDeclaration(symbol: Declared & { kind: string; owner?: unknown }, report: Reporter): void {
  const { name, annotations } = symbol.syntax;
  for (const each of annotations) {
    checkKnown(each, ANNOTATIONS, report);
    if (RUN_TIME_ANNOTATIONS.includes(each.name.text)) checkStrings(each, report);
  }
  if (has(symbol, "static") && !symbol.owner) report.error(name, "only a member of a type can be `static`");
  const isMethod = symbol.kind === "function" && symbol.owner !== undefined && !has(symbol, "static");
  if (has(symbol, "abstract") && !isMethod && (symbol.syntax as syntax.Declaration).kind !== "type") {
    report.error(name, "only a type or a method can be `abstract`");
  } else if (has(symbol, "abstract") && (symbol.syntax as syntax.FunctionDeclaration).body) {
    report.error(name, "an abstract function has no body", "remove `abstract`, or the body");
  }
  const exposed = annotation(symbol, "expose");
  if (exposed && isMethod)
    report.error(exposed, "a method needs an object, so it cannot be exposed", "make it `static`");
}

function checkKnown({ name }: syntax.Annotation, known: readonly string[], report: Reporter): void {
  if (known.includes(name.text) || /^(format|lint)_/.test(name.text)) return;
  report.warning(name, `\`@${name.text}\` means nothing here`, didYouMean(name.text, known));
}

function checkStrings({ name, args }: syntax.Annotation, report: Reporter): void {
  const other = args.find(({ kind }) => kind !== "string" && kind !== "invalid");
  if (other) report.error(other, `\`@${name.text}\` takes strings`);
}

/** `evaluate` checks an argument as an expression. */
export function fieldOptions(
  field: VariableSymbol,
  report: Reporter,
  evaluate: (node: syntax.Expression) => Expression,
): FieldOptions {
  const precision = annotation(field, "precision");
  const format = annotation(field, "format");
  return {
    precision: precision && precisionOf(field, precision, report),
    format: format && formatOf(format.args.map(evaluate), report),
  };
}

function precisionOf(field: VariableSymbol, found: syntax.Annotation, report: Reporter): number | undefined {
  const [arg] = found.args;
  const step = found.args.length === 1 && (arg.kind === "float" || arg.kind === "int") ? Number(arg.value) : 0;
  if (!(step > 0 && Number.isFinite(step)))
    report.error(found, "`@precision` takes one positive number", "write `@precision(0.01)`");
  else if (field.type.kind !== "float") report.warning(found, "`@precision` only rounds a `float` field");
  else return step;
  return undefined;
}

function formatOf(args: readonly Expression[], report: Reporter): FieldOptions["format"] {
  const format: { pattern?: string; zone?: string; unit?: string } = {};
  for (const arg of args) {
    const owner = arg.kind === "entry" && arg.symbol.module.origin === "builtin" ? arg.symbol.owner.name : undefined;
    if (arg.kind === "literal" && arg.type.kind === "String") format.pattern = arg.value as string;
    else if (arg.kind === "entry" && owner === "TimeZone") format.zone = arg.symbol.name;
    else if (arg.kind === "entry" && owner === "DurationUnit") format.unit = arg.symbol.name;
    else if (arg.type.kind !== "error" && arg.type.kind !== "null") {
      report.error(arg.span, "`@format` takes a pattern and maybe a `TimeZone`, or a `DurationUnit`");
    }
  }
  return format;
}
