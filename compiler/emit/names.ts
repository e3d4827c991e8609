// JavaScript names for GCL's. The one rule: where a name will not do, it gets a final `$`, which no GCL name has.
import {
  type Declared,
  descendantsOf,
  type EntrySymbol,
  type FunctionSymbol,
  has,
  isBuiltin,
  lineOf,
  marked,
  stringArguments,
  type TypeSymbol,
  type VariableSymbol,
} from "../names/symbols.ts";

const KEYWORDS = `await break case catch class const continue debugger default delete do else enum export extends false
  finally for function if implements import in instanceof interface let new null package private protected public return
  static super switch this throw true try typeof var void while with yield`;
/** Globals that generated code uses, names with a meaning of their own, and the namespace of a project's types. */
const SPECIAL = "arguments eval undefined NaN Infinity Math Number Object Promise exports require then __proto__ types";
const TYPE_KEYWORDS =
  "any bigint boolean keyof never number object readonly string symbol unique unknown infer asserts";

const words = (...lists: string[]): ReadonlySet<string> => new Set(lists.join(" ").split(/\s+/));

const VARIABLES = words(KEYWORDS, SPECIAL);
const TYPES = words(KEYWORDS, SPECIAL, TYPE_KEYWORDS);
const METHODS = words("constructor __proto__ then toJSON");
/** A field that is left out of a constructor's argument must not be found on `Object.prototype`. */
const FIELDS = words(...METHODS, ...Object.getOwnPropertyNames(Object.prototype));
const STATICS = words(...METHODS, "name length prototype arguments caller");

export const CONSTRUCTOR_PARAMETERS = ["fields", "type"];

function isIdentifier(name: string): boolean {
  return /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(name);
}

/** A quoted name can be anything. Whole numbers would reorder an object's keys. */
function escaped(name: string, reserved: ReadonlySet<string>): string {
  return reserved.has(name) || /^\$|\$$|^\d+$/.test(name) ? `${name}$` : name;
}

function identifier(name: string, reserved: ReadonlySet<string>): string {
  if (isIdentifier(name)) return escaped(name, reserved);
  return `_${name.replace(/[^\p{ID_Continue}]/gu, (char) => `$${char.codePointAt(0)!.toString(16)}`)}$`;
}

export function variableName(name: string): string {
  return identifier(name, VARIABLES);
}

export function typeName(name: string): string {
  return identifier(name, TYPES);
}

export function fieldName(name: string): string {
  return escaped(name, FIELDS);
}

function chosenName(symbol: Declared): string | undefined {
  return stringArguments(marked(symbol, "js"))[0];
}

/** Whether a type's methods are in an object of their own, because its values have no class to hold them. */
export function hasOps({ typeKind }: TypeSymbol): boolean {
  return typeKind !== "object" && typeKind !== "node" && typeKind !== "enum";
}

/** What a module exports a declaration as. */
export function exportName(symbol: TypeSymbol | FunctionSymbol | VariableSymbol): string {
  if (symbol.kind === "function" && symbol.enclosing) return symbol.name.replace(/\W/g, "$");
  // A field's default may name it, inside a constructor.
  if (!isBuiltin(symbol) && CONSTRUCTOR_PARAMETERS.includes(symbol.name)) return `${symbol.name}$`;
  if (symbol.kind !== "type") return chosenName(symbol) ?? variableName(symbol.name);
  return (
    chosenName(symbol) ??
    (hasOps(symbol) ? `${symbol.name[0].toUpperCase()}${symbol.name.slice(1)}Ops` : typeName(symbol.name))
  );
}

/** A member that only this class and its heirs have. */
export function brandName(symbol: TypeSymbol): string {
  const namesakes = lineOf(symbol).filter(({ name }) => name === symbol.name).length;
  return `$is${exportName(symbol)}${namesakes > 1 ? namesakes : ""}`;
}

/** Whether a class's brand is there when the program runs, and gives the class. */
export function hasWitness(symbol: TypeSymbol): boolean {
  return has(symbol, "abstract") && !isBuiltin(symbol);
}

export function propertyName(symbol: FunctionSymbol | VariableSymbol | EntrySymbol): string {
  const chosen = chosenName(symbol);
  if (chosen !== undefined) return chosen;
  if (symbol.kind === "entry") return escaped(symbol.name, STATICS);
  if (has(symbol, "static")) return staticName(symbol);
  return symbol.kind === "variable" ? fieldName(symbol.name) : methodName(symbol);
}

function methodName(method: FunctionSymbol): string {
  // One that does not fit the abstract function leaves that name to the bridge.
  if (method.implemented && !method.implemented.fits) return `${method.name}$${method.owner!.name}`;
  if (method.implemented) return propertyName(method.implemented.target);
  const owner = method.owner!;
  const family = [...lineOf(owner), ...descendantsOf(owner).filter((heir) => isBuiltin(heir) === isBuiltin(owner))];
  const field = family.flatMap(({ fields }) => fields).find(({ name }) => name === method.name);
  const name = escaped(method.name, METHODS);
  return field && propertyName(field) === name ? `${name}$` : name;
}

function staticName(symbol: FunctionSymbol | VariableSymbol): string {
  const [owner, ...ancestors] = lineOf(symbol.owner!);
  const named = ({ name }: Declared): boolean => name === symbol.name;
  const yieldsToAttribute = symbol.kind === "function" && owner.statics.some(named);
  // In TypeScript a class inherits statics, and must keep their types. In GCL it hides them.
  const hidden = isBuiltin(symbol)
    ? []
    : ancestors.filter(
        ({ statics, methods }) =>
          statics.some(named) || methods.some((method) => named(method) && has(method, "static")),
      );
  return `${escaped(symbol.name, STATICS)}${yieldsToAttribute ? "$" : ""}${hidden.length > 0 ? `$${hidden.length}` : ""}`;
}

/** A string literal. It never holds the start of a position mark. */
export function quote(text: string): string {
  return JSON.stringify(text)
    .replaceAll("/*@", "/*\\x40")
    .replace(/[\u2028\u2029]/g, (char) => `\\u${char.charCodeAt(0).toString(16)}`);
}

/** In single quotes where that spares escapes. */
export function readableQuote(text: string): string {
  if (!text.includes('"') || text.includes("'")) return quote(text);
  return `'${quote(text)
    .slice(1, -1)
    .replace(/\\./g, (sequence) => (sequence === '\\"' ? '"' : sequence))}'`;
}

/** As the key in a declaration or an object literal. */
export function key(property: string): string {
  return isIdentifier(property) ? property : quote(property);
}

/** As it follows an object. */
export function access(property: string): string {
  return isIdentifier(property) ? `.${property}` : `[${quote(property)}]`;
}
