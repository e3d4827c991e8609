import type { Span } from "../source/source-file.ts";
import { parseExpression } from "./expressions.ts";
import { parseFor } from "./loops.ts";
import { MAX_ELSE_IF_CHAIN, type Parser } from "./parser.ts";
import { atDeclaration, skipStatement, skipToBody } from "./recovery.ts";
import { STATEMENT_KEYWORDS } from "./token.ts";
import type { Block, Expression, IfStatement, Name, Statement, TypeSyntax, VarStatement } from "./tree.ts";
import { parseTypeAnnotation, unreadableType } from "./types.ts";

export function parseBlock(parser: Parser): Block {
  return parser.nested(() =>
    parser.within(false, () => {
      const brace = parser.token;
      parser.expect("{");
      const statements: Statement[] = [];
      while (!parser.at("}") && !parser.atEnd() && !(parser.lacksBrace && atDeclaration(parser))) {
        if (parser.take(";")) continue;
        const first = parser.token;
        statements.push(
          parser.attempt(
            () => parseStatement(parser),
            (from) => invalidStatement(skipRest(parser, from, first)),
          ),
        );
      }
      closeBrace(parser, brace);
      return { kind: "block", statements, ...parser.spanFrom(brace) };
    }),
  );
}

/** Takes the `}` that belongs to `brace`, and goes on without it if it is missing. */
export function closeBrace(parser: Parser, brace: Span): void {
  if (!parser.take("}")) parser.error(brace, "this `{` is never closed", "add the missing `}`");
}

function skipRest(parser: Parser, from: number, first: Span): Expression {
  skipStatement(parser, from);
  return { kind: "invalid", ...parser.spanFrom(first) };
}

function invalidStatement(expression: Expression): Statement {
  return { kind: "expression", expression, start: expression.start, end: expression.end };
}

function parseStatement(parser: Parser): Statement {
  const first = parser.token;
  const next = parser.peek(1);
  if (atDeclaration(parser)) {
    parser.advance();
    parser.fail(first, "a declaration cannot stand inside a function", "move it to the top level of the module");
  }
  if ((parser.at("let") || parser.at("const")) && next.kind === "name" && !next.startsLine) {
    parser.error(first, `GCL has no \`${first.text}\``, "write `var`");
    return parseVar(parser);
  }
  switch (first.text) {
    case "{":
      return parseBlock(parser);
    case "var":
      return parseVar(parser);
    case "if":
      return parseIf(parser);
    case "while":
      return parseWhile(parser);
    case "do":
      return parseDoWhile(parser);
    case "for":
      return parseFor(parser);
    case "try":
      return parseTry(parser);
    case "return":
      return parseReturn(parser);
    case "throw":
      parser.advance();
      return { kind: "throw", value: parseLastExpression(parser), ...parser.spanFrom(first) };
    case "break":
    case "continue":
      return parseKeywordStatement(parser, first.text);
    case "breakpoint":
      if (next.text === ";" || next.text === "}" || next.startsLine) return parseKeywordStatement(parser, first.text);
  }
  return parseExpressionStatement(parser);
}

function parseKeywordStatement(parser: Parser, kind: "break" | "continue" | "breakpoint"): Statement {
  const first = parser.advance();
  parser.endStatement();
  return { kind, ...parser.spanFrom(first) };
}

/** The expression that ends a statement. If it is broken, the statement survives with an `invalid` in its place. */
function parseLastExpression(parser: Parser): Expression {
  const first = parser.token;
  return parser.attempt(
    () => {
      const expression = parseExpression(parser);
      endAfterExpression(parser);
      return expression;
    },
    // The token before counts as the start, so that a statement on the next line is not skipped.
    (from) => skipRest(parser, from - 1, first),
  );
}

function endAfterExpression(parser: Parser): void {
  if (parser.opensRange()) parser.fail(parser.token, "a range can only follow the collection of a `for`");
  parser.endStatement();
}

function parseExpressionStatement(parser: Parser): Statement {
  const expression = parseExpression(parser);
  // `at (t)` reads as a call until the `{` after it.
  if (parser.at("{") && expression.kind === "call" && expression.callee.kind === "name") {
    const { callee, args } = expression;
    if (callee.name.text === "at" && args.length === 1) {
      return { kind: "at", time: args[0], body: parseBlock(parser), ...parser.spanFrom(expression) };
    }
    if (callee.name.text === "switch")
      parser.fail(callee, "GCL has no `switch`", "write `if (…) { … } else if (…) { … }`");
  }
  endAfterExpression(parser);
  return { kind: "expression", expression, ...parser.spanFrom(expression) };
}

function parseVar(parser: Parser): VarStatement {
  const first = parser.advance();
  const name = parser.variableName("a variable's name");
  return { kind: "var", name, ...parseTypeAndValue(parser, name), ...parser.spanFrom(first) };
}

interface TypeAndValue {
  readonly type: TypeSyntax | undefined;
  readonly value: Expression | undefined;
}

/** `: T = value;` after the name of a variable or a field, which stays declared even if this part is broken. */
export function parseTypeAndValue(parser: Parser, name: Name, end = endAfterExpression): TypeAndValue {
  let type: TypeSyntax | undefined;
  return parser.attempt<TypeAndValue>(
    () => {
      type = parseTypeAnnotation(parser);
      const value = parser.take("=") ? parseExpression(parser) : undefined;
      end(parser);
      return { type, value };
    },
    (from) => ({ type: type ?? unreadableType(name), value: skipRest(parser, from - 1, name) }),
  );
}

function parseReturn(parser: Parser): Statement {
  const first = parser.advance();
  const isBare = parser.take(";") || parser.at("}") || parser.atEnd() || STATEMENT_KEYWORDS.has(parser.token.text);
  return { kind: "return", value: isBare ? undefined : parseLastExpression(parser), ...parser.spanFrom(first) };
}

function parseParenthesizedCondition(parser: Parser): Expression {
  if (!parser.take("(")) parser.expected("`(`", "put the condition in parentheses");
  const condition = parser.within(true, () => parseExpression(parser));
  parser.expect(")");
  return condition;
}

/** A condition before a body, which is still read if the condition is broken. */
function parseCondition(parser: Parser): Expression {
  const first = parser.token;
  return parser.attempt(
    () => parseParenthesizedCondition(parser),
    (from) => {
      if (!skipToBody(parser, from)) parser.abandon();
      return { kind: "invalid", ...parser.spanFrom(first) };
    },
  );
}

/** The block of a branch or a loop. */
export function parseBody(parser: Parser): Block {
  if (parser.at("{")) return parseBlock(parser);
  const first = parser.token;
  if (first.kind !== "name") parser.expected("`{`");
  parser.error(first, "a body stands in braces, even if it is one statement", "write `{ … }` around it");
  return { kind: "block", statements: [parser.nested(() => parseStatement(parser))], ...parser.spanFrom(first) };
}

/** Reads an `else if` chain in a loop, so that it may be longer than blocks may nest. */
function parseIf(parser: Parser): IfStatement {
  return parser.subtree(() => {
    const branches: { start: number; condition: Expression; consequent: Block }[] = [];
    let hasElse: boolean;
    do {
      const { start } = parser.advance();
      branches.push({ start, condition: parseCondition(parser), consequent: parseBody(parser) });
      parser.link(MAX_ELSE_IF_CHAIN);
      hasElse = takeAfterBlock(parser, "else");
    } while (hasElse && parser.at("if"));

    let alternate: Block | IfStatement | undefined = hasElse ? parseBody(parser) : undefined;
    const { end } = alternate ?? branches.at(-1)!.consequent;
    for (const branch of branches.reverse()) alternate = { kind: "if", ...branch, alternate, end };
    return alternate as IfStatement;
  });
}

/** Takes the keyword that continues a statement after a block, and a stray `;` before it. */
function takeAfterBlock(parser: Parser, keyword: string): boolean {
  if (parser.peek(1).text === keyword) parser.take(";");
  return parser.take(keyword);
}

function parseWhile(parser: Parser): Statement {
  const first = parser.advance();
  return { kind: "while", condition: parseCondition(parser), body: parseBody(parser), ...parser.spanFrom(first) };
}

function parseDoWhile(parser: Parser): Statement {
  const first = parser.advance();
  const body = parseBody(parser);
  if (!takeAfterBlock(parser, "while")) parser.expected("`while`");
  const condition = parseParenthesizedCondition(parser);
  parser.endStatement();
  return { kind: "doWhile", condition, body, ...parser.spanFrom(first) };
}

function parseTry(parser: Parser): Statement {
  const first = parser.advance();
  const body = parseBody(parser);
  if (!takeAfterBlock(parser, "catch")) parser.expected("`catch`");
  let error: Name | undefined;
  if (parser.take("(")) {
    if (!parser.at(")")) error = parser.variableName("the error's name");
    parser.expect(")");
  }
  const handler = parseBody(parser);
  if (parser.at("finally") && parser.peek(1).text === "{") {
    parser.fail(parser.token, "GCL has no `finally`", "put its statements after the `catch` block");
  }
  return { kind: "try", body, error, handler, ...parser.spanFrom(first) };
}
