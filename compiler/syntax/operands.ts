// The expressions that hold no operator at their top: literals, names, paths, objects and lambdas.
import type { Span } from "../source/source-file.ts";
import { parseExpression, parseExpressions } from "./expressions.ts";
import type { Parser } from "./parser.ts";
import { parseBlock } from "./statements.ts";
import { quote, RESERVED_WORDS } from "./token.ts";
import type { Expression, Literal, Name, ObjectEntry, TypeSyntax } from "./tree.ts";
import { parseParameters, parseResult, parseTypeArguments } from "./types.ts";

export function parseOperand(parser: Parser): Expression {
  const first = parser.token;
  if (first.kind === "name") return parseWordValue(parser) ?? parseNamed(parser);
  if (first.kind === "stringHead") return parseTemplate(parser);
  if (first.kind === "literal") return checkRange(parser, parser.advance().literal, parser.spanFrom(first));
  if (parser.at("(")) return parseParenthesized(parser);
  if (parser.at("{")) return parseObject(parser, undefined);
  if (parser.opensRange()) parser.fail(first, "a range can only follow the collection of a `for`");
  if (parser.take("[")) return { kind: "array", elements: parseExpressions(parser, "]"), ...parser.spanFrom(first) };
  return parser.expected("a value");
}

/** At a `-`: takes it together with a number that follows, so that the smallest int can be written. */
export function parseSignedLiteral(parser: Parser): Expression | undefined {
  const { literal, text } = parser.peek(1);
  if (literal === undefined || !/^\d/.test(text) || !parser.touchesNext()) return undefined;
  const minus = parser.advance();
  parser.advance();
  const span = parser.spanFrom(minus);
  return checkRange(parser, { ...negated(literal), ...span }, span);
}

function negated(literal: Literal): Literal {
  switch (literal.kind) {
    case "float":
      return { ...literal, value: -literal.value };
    case "int":
    case "time":
    case "duration":
    case "handle":
      return { ...literal, value: -literal.value };
    default:
      return literal;
  }
}

function checkRange(parser: Parser, literal: Literal | undefined, span: Span): Expression {
  if (literal === undefined) return { kind: "invalid", ...span };
  const value = literal.kind === "null" ? null : literal.value;
  if (typeof value !== "bigint" || BigInt.asIntN(64, value) === value) return literal;
  const fix = literal.kind === "int" ? "add `.0` to make it a `float`" : undefined;
  parser.reporter.error(span, `${quote(parser.reporter.file.slice(span))} does not fit in 64 bits`, fix);
  return { kind: "invalid", ...span };
}

/** The words that are values themselves. */
function parseWordValue(parser: Parser): Expression | undefined {
  const { text, start, end } = parser.token;
  if (parser.take("null")) return { kind: "null", start, end };
  if (parser.take("this")) return { kind: "this", start, end };
  if (parser.take("true") || parser.take("false")) return { kind: "bool", value: text === "true", start, end };
  if (parser.take("NaN") || parser.take("Infinity")) return { kind: "float", value: Number(text), start, end };
  return undefined;
}

function parseTemplate(parser: Parser): Expression {
  const first = parser.token;
  const parts: (string | Expression)[] = [];
  for (;;) {
    const { kind, literal } = parser.advance();
    if (literal?.kind === "string" && literal.value !== "") parts.push(literal.value);
    if (kind === "stringTail") return { kind: "template", parts, ...parser.spanFrom(first) };
    parts.push(parser.within(true, () => parseExpression(parser)));
    if (parser.token.kind !== "stringMiddle" && parser.token.kind !== "stringTail") parser.expected("`}`");
  }
}

function parseParenthesized(parser: Parser): Expression {
  const first = parser.advance();
  if (parser.at(")")) parser.expected("a value");
  const [x, y, surplus] = parseExpressions(parser, ")");
  const span = parser.spanFrom(first);
  if (surplus !== undefined) parser.fail(surplus, "a tuple has exactly two values", "write an array: `[a, b, c]`");
  return y === undefined ? { kind: "parentheses", inner: x, ...span } : { kind: "tuple", x, y, ...span };
}

/** `a`, `a::b`, `module::a<T>::b`, `module::a<T> { … }`, or a lambda. */
function parseNamed(parser: Parser): Expression {
  const first = parser.token;
  const next = parser.peek(1);
  if (parser.at("fn") && next.text === "(") return parseLambda(parser);
  if (RESERVED_WORDS.has(first.text)) parser.expected("a value");
  if (parser.at("new") && next.kind === "name" && !next.startsLine && next.text !== "as" && next.text !== "is") {
    parser.fail(first, "GCL has no `new`", `write ${quote(`${next.text} { … }`)}`);
  }
  const name = parser.word("a value");
  if (!continuesType(parser, 0)) return { kind: "name", name, start: name.start, end: name.end };

  const type = parseQualifier(parser, name);
  if (parser.at("{")) return parseObject(parser, type);
  parser.expect("::");
  return { kind: "path", qualifier: type, name: parser.memberName("a name"), ...parser.spanFrom(first) };
}

/** Whether the token `ahead` shows the name before it to be a type or a module. */
function continuesType(parser: Parser, ahead: number): boolean {
  const { text } = parser.afterTypeArguments(ahead) ?? parser.peek(ahead);
  return text === "::" || text === "{";
}

function parseQualifier(parser: Parser, first: Name): TypeSyntax {
  const isModule = parser.peek(1).kind === "name" && continuesType(parser, 2) && parser.take("::");
  const name = isModule ? parser.word("a type") : first;
  const args = parser.at("<") ? parseTypeArguments(parser) : [];
  return {
    module: isModule ? first : undefined,
    name,
    args,
    nullable: false,
    isTypeof: false,
    ...parser.spanFrom(first),
  };
}

function parseObject(parser: Parser, type: TypeSyntax | undefined): Expression {
  const brace = parser.advance();
  const entries = parser.list("}", () => parseEntry(parser), [",", ";"]);
  return { kind: "object", type, entries, ...parser.spanFrom(type ?? brace) };
}

function parseEntry(parser: Parser): ObjectEntry {
  const first =
    parser.token.kind === "name" && parser.peek(1).text === ":" ? parseKey(parser) : parseExpression(parser);
  if (!parser.take(":")) return { key: undefined, value: first, ...parser.spanFrom(first) };
  return { key: first, value: parseExpression(parser), ...parser.spanFrom(first) };
}

function parseKey(parser: Parser): Expression {
  const value = parseWordValue(parser);
  if (value !== undefined) return value;
  const name = parser.word("a field");
  return { kind: "name", name, start: name.start, end: name.end };
}

function parseLambda(parser: Parser): Expression {
  const first = parser.advance();
  const parameters = parseParameters(parser);
  const result = parseResult(parser);
  return { kind: "lambda", parameters, result, body: parseBlock(parser), ...parser.spanFrom(first) };
}
