// The syntax tree. Every node is its own span. Where the parser reported an error it leaves an `invalid` node or
// leaves the piece out, and later stages stay silent about it.
import type { SourceFile, Span } from "../source/source-file.ts";

/** An identifier, a keyword used as a name, or a quoted name without its quotes. */
export interface Name extends Span {
  readonly text: string;
}

export interface Comment extends Span {
  readonly kind: "line" | "block" | "doc";
}

export interface SyntaxTree {
  readonly file: SourceFile;
  /** Annotations that end in `;`, such as `@include("src");`. */
  readonly pragmas: readonly Annotation[];
  readonly uses: readonly Name[];
  readonly declarations: readonly Declaration[];
  readonly comments: readonly Comment[];
}

// Declarations

export interface Annotation extends Span {
  readonly name: Name;
  readonly args: readonly Expression[];
}

export type Modifier = "private" | "static" | "abstract" | "native";

export interface Declared extends Span {
  readonly name: Name;
  /** The `///` lines before it, without their marks. */
  readonly doc: string | undefined;
  readonly annotations: readonly Annotation[];
  readonly modifiers: ReadonlySet<Modifier>;
}

export type Declaration = FunctionDeclaration | TypeDeclaration | EnumDeclaration | VariableDeclaration;

export interface FunctionDeclaration extends Declared {
  readonly kind: "function";
  readonly isTask: boolean;
  readonly typeParameters: readonly Name[];
  readonly parameters: readonly Parameter[];
  readonly result: TypeSyntax | undefined;
  readonly body: Block | undefined;
}

export interface Parameter extends Span {
  readonly name: Name;
  readonly type: TypeSyntax | undefined;
}

export interface TypeDeclaration extends Declared {
  readonly kind: "type";
  readonly typeParameters: readonly Name[];
  readonly parent: TypeSyntax | undefined;
  /** Static attributes too. */
  readonly fields: readonly VariableDeclaration[];
  readonly methods: readonly FunctionDeclaration[];
}

export interface EnumDeclaration extends Declared {
  readonly kind: "enum";
  readonly entries: readonly EnumEntry[];
}

export interface EnumEntry extends Declared {
  readonly value: Expression | undefined;
}

/** A module variable, a field or a static attribute. */
export interface VariableDeclaration extends Declared {
  readonly kind: "variable";
  readonly type: TypeSyntax | undefined;
  readonly value: Expression | undefined;
}

/** `module::Name<A, B>?`, or `typeof T`. `null`, `type` and `function` are names here. */
export interface TypeSyntax extends Span {
  readonly module: Name | undefined;
  readonly name: Name;
  readonly args: readonly TypeSyntax[];
  readonly nullable: boolean;
  readonly isTypeof: boolean;
}

// Statements

export type Statement =
  | Block
  | VarStatement
  | IfStatement
  | WhileStatement
  | ForStatement
  | ForInStatement
  | TryStatement
  | AtStatement
  | (Span & { readonly kind: "break" | "continue" | "breakpoint" })
  | (Span & { readonly kind: "return"; readonly value: Expression | undefined })
  | (Span & { readonly kind: "throw"; readonly value: Expression })
  | (Span & { readonly kind: "expression"; readonly expression: Expression });

export interface Block extends Span {
  readonly kind: "block";
  readonly statements: readonly Statement[];
}

export interface VarStatement extends Span {
  readonly kind: "var";
  readonly name: Name;
  readonly type: TypeSyntax | undefined;
  readonly value: Expression | undefined;
}

export interface IfStatement extends Span {
  readonly kind: "if";
  readonly condition: Expression;
  readonly consequent: Block;
  readonly alternate: Block | IfStatement | undefined;
}

export interface WhileStatement extends Span {
  readonly kind: "while" | "doWhile";
  readonly condition: Expression;
  readonly body: Block;
}

export interface ForStatement extends Span {
  readonly kind: "for";
  readonly initial: VarStatement | undefined;
  readonly condition: Expression | undefined;
  readonly step: Expression | undefined;
  readonly body: Block;
}

export interface ForInStatement extends Span {
  readonly kind: "forIn";
  readonly key: Parameter;
  readonly value: Parameter;
  readonly collection: Expression;
  /** `xs?`: a null collection skips the loop. */
  readonly optional: boolean;
  readonly range: Range | undefined;
  /** In the order written. */
  readonly clauses: readonly { readonly kind: "limit" | "skip" | "sampling"; readonly value: Expression }[];
  readonly body: Block;
}

export interface Range extends Span {
  readonly from: Expression | undefined;
  readonly to: Expression | undefined;
  readonly excludeFrom: boolean;
  readonly excludeTo: boolean;
}

export interface TryStatement extends Span {
  readonly kind: "try";
  readonly body: Block;
  readonly error: Name | undefined;
  readonly handler: Block;
}

export interface AtStatement extends Span {
  readonly kind: "at";
  readonly time: Expression;
  readonly body: Block;
}

// Expressions

export type Expression =
  | Literal
  | Template
  | NameExpression
  | PathExpression
  | MemberExpression
  | IndexExpression
  | CallExpression
  | UnaryExpression
  | UpdateExpression
  | BinaryExpression
  | AssignExpression
  | TypeTest
  | ObjectLiteral
  | Lambda
  | (Span & { readonly kind: "array"; readonly elements: readonly Expression[] })
  | (Span & { readonly kind: "tuple"; readonly x: Expression; readonly y: Expression })
  | (Span & { readonly kind: "parentheses"; readonly inner: Expression })
  /** `x!!` */
  | (Span & { readonly kind: "nonNull"; readonly operand: Expression })
  | (Span & { readonly kind: "this" })
  | (Span & { readonly kind: "invalid" });

/** A `-` directly before a number is part of its literal. Times and durations are in microseconds. */
export type Literal = Span &
  (
    | { readonly kind: "null" }
    | { readonly kind: "bool"; readonly value: boolean }
    | { readonly kind: "int" | "time" | "duration"; readonly value: bigint }
    | { readonly kind: "float"; readonly value: number }
    | { readonly kind: "char" | "string"; readonly value: string }
    /** `42_node`, `7nodeIndex`: `type` is the suffix. */
    | { readonly kind: "handle"; readonly type: string; readonly value: bigint }
  );

/** A string with at least one `${…}`. */
export interface Template extends Span {
  readonly kind: "template";
  readonly parts: readonly (string | Expression)[];
}

export interface NameExpression extends Span {
  readonly kind: "name";
  readonly name: Name;
}

/** `a::b`, `a<T>::b`, `module::a<T>::b`. Whether a lone `a` is a type or a module is for name resolution to say. */
export interface PathExpression extends Span {
  readonly kind: "path";
  readonly qualifier: TypeSyntax;
  readonly name: Name;
}

/** `a.b`, `a?.b`, `a->b`, `a?->b` */
export interface MemberExpression extends Span {
  readonly kind: "member";
  readonly object: Expression;
  readonly name: Name;
  readonly arrow: boolean;
  readonly optional: boolean;
}

export interface IndexExpression extends Span {
  readonly kind: "index";
  readonly object: Expression;
  readonly index: Expression;
  readonly optional: boolean;
}

export interface CallExpression extends Span {
  readonly kind: "call";
  readonly callee: Expression;
  readonly args: readonly Expression[];
}

export interface UnaryExpression extends Span {
  readonly kind: "unary";
  readonly operator: "-" | "+" | "!" | "*";
  readonly operand: Expression;
}

export interface UpdateExpression extends Span {
  readonly kind: "update";
  readonly operator: "++" | "--";
  readonly prefix: boolean;
  readonly target: Expression;
}

export type ArithmeticOperator = "+" | "-" | "*" | "/" | "%" | "^";
export type OrderOperator = "<" | "<=" | ">" | ">=";
export type BinaryOperator = ArithmeticOperator | OrderOperator | "==" | "!=" | "&&" | "||" | "??";

export interface BinaryExpression extends Span {
  readonly kind: "binary";
  readonly operator: BinaryOperator;
  readonly operatorSpan: Span;
  readonly left: Expression;
  readonly right: Expression;
}

export interface AssignExpression extends Span {
  readonly kind: "assign";
  readonly operator: "=" | "?=";
  readonly target: Expression;
  readonly value: Expression;
}

export interface TypeTest extends Span {
  readonly kind: "as" | "is";
  readonly operand: Expression;
  readonly type: TypeSyntax;
}

/** `T { a: 1 }`, `T { 1, 2 }`, `Map { k: v }`, and with no type the anonymous `{ a: 1 }`. */
export interface ObjectLiteral extends Span {
  readonly kind: "object";
  readonly type: TypeSyntax | undefined;
  readonly entries: readonly ObjectEntry[];
}

/**
 * A key is any expression, because a Map's is. A field's name is a `name` or a `string`; a keyword is a `name`,
 * except for `null`, `true`, `false` and `this`, which stay what they are.
 */
export interface ObjectEntry extends Span {
  readonly key: Expression | undefined;
  readonly value: Expression;
}

export interface Lambda extends Span {
  readonly kind: "lambda";
  readonly parameters: readonly Parameter[];
  readonly result: TypeSyntax | undefined;
  readonly body: Block;
}
