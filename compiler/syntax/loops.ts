// The two kinds of `for`.
import { closesRange, parseExpression } from "./expressions.ts";
import type { Parser } from "./parser.ts";
import { skipToBody } from "./recovery.ts";
import { parseBody } from "./statements.ts";
import type { Expression, ForInStatement, ForStatement, Parameter, Range, Statement, VarStatement } from "./tree.ts";
import { parseTypeAnnotation } from "./types.ts";

type Head<Loop> = Omit<Loop, "body" | "start" | "end">;

const FOR_IN_FORM = "write `for (key, value in …)`, with `_` for a name that is not needed";

export function parseFor(parser: Parser): Statement {
  const first = parser.advance();
  const head = parser.attempt(
    () => parser.within(true, () => parseHead(parser)),
    (from) => {
      // The head may hold `;`s, which must not be taken for the end of the statement.
      skipToBody(parser, from);
      return parser.abandon();
    },
  );
  return { ...head, body: parseBody(parser), ...parser.spanFrom(first) };
}

function parseHead(parser: Parser): Head<ForStatement> | Head<ForInStatement> {
  parser.expect("(");
  if (parser.at("let") && parser.peek(1).kind === "name") parser.fail(parser.token, "GCL has no `let`", "write `var`");
  const head = parser.at("var") || parser.at(";") ? parseCountingHead(parser) : parseCollectionHead(parser);
  parser.expect(")");
  return head;
}

function parseCountingHead(parser: Parser): Head<ForStatement> {
  const initial = parser.at("var") ? parseCounter(parser) : undefined;
  if (!parser.take(";")) parser.expected("`;`", initial?.value === undefined ? FOR_IN_FORM : undefined);
  const condition = parser.at(";") ? undefined : parseExpression(parser);
  parser.expect(";");
  const step = parser.at(")") ? undefined : parseExpression(parser);
  if (step !== undefined) parser.take(";");
  return { kind: "for", initial, condition, step };
}

function parseCounter(parser: Parser): VarStatement {
  const first = parser.advance();
  const { name, type } = parseLoopVariable(parser);
  const value = parser.take("=") ? parseExpression(parser) : undefined;
  return { kind: "var", name, type, value, ...parser.spanFrom(first) };
}

function parseLoopVariable(parser: Parser): Parameter {
  const name = parser.variableName("a variable's name");
  return { name, type: parseTypeAnnotation(parser), ...parser.spanFrom(name) };
}

function parseCollectionHead(parser: Parser): Head<ForInStatement> {
  const key = parseLoopVariable(parser);
  if (parser.at("=")) parser.fail(key, "a `for` declares its own counter", "write `var` before it");
  if (!parser.take(",")) parser.fail(key, "a `for` over a collection names a key and a value", FOR_IN_FORM);
  const value = parseLoopVariable(parser);
  if (!parser.take("in")) parser.expected("`in`", FOR_IN_FORM);
  const collection = parseExpression(parser);
  const optional = parser.take("?");
  const range = parser.at("[") || parser.at("]") ? parseRange(parser) : undefined;
  return { kind: "forIn", key, value, collection, optional, range, clauses: parseClauses(parser) };
}

function parseRange(parser: Parser): Range {
  const first = parser.advance();
  const from = parser.at("..") ? undefined : parseExpression(parser);
  parser.expect("..");
  const isOpen = parser.at("]") || (parser.at("[") && closesRange(parser, 0));
  const to = isOpen ? undefined : parseExpression(parser);
  const excludeTo = parser.take("[");
  if (!excludeTo && !parser.take("]")) parser.expected("`]` or `[`");
  return { from, to, excludeFrom: first.text === "]", excludeTo, ...parser.spanFrom(first) };
}

function parseClauses(parser: Parser): ForInStatement["clauses"] {
  const clauses: { kind: "limit" | "skip" | "sampling"; value: Expression }[] = [];
  for (;;) {
    const kind = parser.token.text;
    if (kind !== "limit" && kind !== "skip" && kind !== "sampling") return clauses;
    if (clauses.some((clause) => clause.kind === kind))
      parser.fail(parser.token, `this loop already has a \`${kind}\``);
    parser.advance();
    clauses.push({ kind, value: parseExpression(parser) });
  }
}
