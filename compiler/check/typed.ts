// The typed tree: a function with every name resolved, and every conversion and run-time check spelled out. The
// emitter prints it and decides nothing about meaning.
import type { EntrySymbol, FunctionSymbol, ModuleSymbol, VariableSymbol } from "../names/symbols.ts";
import type { Type } from "../names/types.ts";
import type { World } from "../names/world.ts";
import type { Span } from "../source/source-file.ts";
import type { ArithmeticOperator, OrderOperator } from "../syntax/tree.ts";

export interface Local {
  readonly name: string;
  /** Parameters come from outside; temporaries are the compiler's own. */
  readonly role: "variable" | "parameter" | "temporary";
  /** The type of all that it ever holds. */
  type: Type;
  /** It hides another local, so JavaScript needs another name for it. */
  readonly shadows: boolean;
  /** Its first value, then whatever is assigned to it. */
  readonly values: Expression[];
  /** For a loop's counter that only the loop's step changes: it never goes on from beyond this. */
  bound?: { readonly side: "upper" | "lower"; readonly value: Expression };
}

export type Expression = { readonly type: Type; readonly span: Span } & (
  | { readonly kind: "invalid" | "this" }
  /** Its type says how to read the value. */
  | { readonly kind: "literal"; readonly value: null | boolean | bigint | number | string }
  | { readonly kind: "template"; readonly parts: readonly (string | Expression)[] }
  | { readonly kind: "local"; readonly local: Local }
  /** A module variable or a static attribute. */
  | { readonly kind: "variable"; readonly symbol: VariableSymbol }
  | { readonly kind: "entry"; readonly symbol: EntrySymbol }
  | { readonly kind: "function"; readonly symbol: FunctionSymbol }
  /** The `Type` that describes `of` when the program runs. */
  | { readonly kind: "descriptor"; readonly of: Type }
  | { readonly kind: "field"; readonly object: Expression; readonly symbol: VariableSymbol }
  | Call
  | { readonly kind: "object"; readonly fields: readonly (readonly [VariableSymbol, Expression])[] }
  /** `Array { a, b }` or `Map { k: v }`: `items` is a `list`. */
  | { readonly kind: "collection"; readonly items: Expression }
  /** On ints or on floats, as its type says. */
  | Arithmetic
  | { readonly kind: "negate" | "not"; readonly operand: Expression }
  /** An operator that means the same in JavaScript. */
  | Operator
  | Conversion
  /** Throws if the operand, which reads `source` in GCL, is null. */
  | { readonly kind: "nonNull"; readonly operand: Expression; readonly source: string }
  | { readonly kind: "is"; readonly operand: Expression; readonly tested: Type }
  | { readonly kind: "assign"; readonly target: Expression; readonly value: Expression }
  /** Evaluates `value` once, into `temporary`, for `body`. */
  | { readonly kind: "with"; readonly temporary: Local; readonly value: Expression; readonly body: Expression }
  | { readonly kind: "sequence"; readonly first: Expression; readonly last: Expression }
  /** Null unless `condition` holds. */
  | { readonly kind: "when"; readonly condition: Expression; readonly body: Expression }
  // The rest reach the runtime: its functions, and the members of its classes.
  | { readonly kind: "helper"; readonly name: string; readonly args: readonly Expression[] }
  | { readonly kind: "property"; readonly object: Expression; readonly name: string }
  | {
      readonly kind: "method";
      readonly object: Expression;
      readonly name: string;
      readonly args: readonly Expression[];
    }
  | { readonly kind: "list"; readonly items: readonly Expression[] }
  | { readonly kind: "record"; readonly members: readonly (readonly [string, Expression])[] }
);

export interface Call {
  readonly kind: "call";
  readonly symbol: FunctionSymbol;
  readonly receiver?: Expression;
  readonly args: readonly Expression[];
  /** What `symbol.typeParameters` stand for. */
  readonly typeArguments: readonly Type[];
  /** Of a `@specialized` or `@numeric` function. */
  readonly variant?: "Int" | "Float";
}

export interface Arithmetic {
  readonly kind: "arithmetic";
  readonly operator: ArithmeticOperator;
  readonly left: Expression;
  readonly right: Expression;
}

export interface Operator {
  readonly kind: "operator";
  readonly operator: OrderOperator | "===" | "!==" | "&&" | "||" | "??";
  readonly left: Expression;
  readonly right: Expression;
}

export interface Conversion {
  readonly kind: "convert";
  readonly how: /** A float into an `any`. */
    | "box"
    /** A number into a float. */
    | "widen"
    /** Throws unless the value is of this type, or null. */
    | "check"
    /** The rest do nothing when they run. Another type for TypeScript; */
    | "view"
    /** one that is not null; */
    | "assert"
    /** and one that TypeScript sees by itself. */
    | "none";
  readonly operand: Expression;
}

export type Statement = { readonly span: Span } & (
  | { readonly kind: "expression"; readonly expression: Expression }
  | Declare
  | { readonly kind: "block"; readonly body: readonly Statement[] }
  | {
      readonly kind: "if";
      readonly condition: Expression;
      readonly consequent: readonly Statement[];
      readonly alternate: readonly Statement[] | undefined;
    }
  | { readonly kind: "while" | "doWhile"; readonly condition: Expression; readonly body: readonly Statement[] }
  | {
      readonly kind: "for";
      readonly initial: Declare | undefined;
      readonly condition: Expression | undefined;
      readonly step: Expression | undefined;
      readonly body: readonly Statement[];
    }
  | {
      readonly kind: "try";
      readonly body: readonly Statement[];
      readonly thrown: Local;
      readonly handler: readonly Statement[];
    }
  | { readonly kind: "finally"; readonly body: readonly Statement[]; readonly cleanup: Expression }
  | { readonly kind: "return"; readonly value: Expression | undefined }
  | { readonly kind: "throw"; readonly error: Expression }
  | { readonly kind: "break" | "continue" | "breakpoint" }
);

export interface Declare {
  readonly kind: "declare";
  readonly span: Span;
  readonly local: Local;
  readonly value: Expression;
}

export interface TypedFunction {
  readonly symbol: FunctionSymbol;
  readonly parameters: readonly Local[];
  readonly body: readonly Statement[];
  /** How its result can be null although it is not declared so: `maybe` if that was warned about. */
  readonly resultNulls: Type["nulls"];
  /** Its body needs to know its type arguments when it runs. */
  readonly needsTypes: boolean;
  /** It declares a result, or some `return` gives one. */
  readonly returnsValue: boolean;
}

/** What `@format` and `@precision` say of a field. */
export interface FieldOptions {
  readonly precision?: number;
  readonly format?: { readonly pattern?: string; readonly zone?: string; readonly unit?: string };
}

/** A program without errors. */
export interface CheckedProgram {
  readonly world: World;
  /** The built-in modules that it needs. */
  readonly libraries: readonly ModuleSymbol[];
  /** Some object can be in the graph. */
  readonly usesGraph: boolean;
  /** It calls a library function that is marked `@threaded`. */
  readonly usesThreads: boolean;
  /** It calls one that is marked `@lists_types`. */
  readonly listsTypes: boolean;
  /** Every function that has code, lambdas too. */
  readonly functions: ReadonlyMap<FunctionSymbol, TypedFunction>;
  /** By implementation: the method that stands between it and an abstract function that it does not fit. */
  readonly bridges: ReadonlyMap<FunctionSymbol, TypedFunction>;
  /** Initialisers, defaults and the values of enum entries. */
  readonly values: ReadonlyMap<VariableSymbol | EntrySymbol, Expression>;
  /** The names of all locals and parameters in each module. */
  readonly localNames: ReadonlyMap<ModuleSymbol, ReadonlySet<string>>;
  readonly fieldOptions: ReadonlyMap<VariableSymbol, FieldOptions>;
}
