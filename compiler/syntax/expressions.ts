// Operators, from the loosest to the tightest. What they work on is in operands.ts.
import { parseOperand, parseSignedLiteral } from "./operands.ts";
import { MAX_OPERATOR_CHAIN, type Parser } from "./parser.ts";
import { quote } from "./token.ts";
import type { BinaryOperator, Expression } from "./tree.ts";
import { parseTypeInExpression } from "./types.ts";

const LOOSEST_FIRST = [
  ["||"],
  ["&&"],
  ["as", "is"],
  ["==", "!="],
  ["<", "<=", ">", ">="],
  ["+", "-"],
  ["*", "/", "%"],
  ["^"],
  ["??"],
];
const PRECEDENCE = new Map(LOOSEST_FIRST.flatMap((operators, level) => operators.map((operator) => [operator, level])));

const COMPOUND_ASSIGNMENTS = new Set(["+=", "-=", "*=", "/=", "%="]);
const FOREIGN_OPERATORS = new Map([
  ["===", "write `==`"],
  ["!==", "write `!=`"],
  ["&", "write `&&` for a logical and"],
  ["|", "write `||` for a logical or"],
  ["=>", "write a lambda as `fn (x: int): int { return x; }`"],
]);

export function parseExpression(parser: Parser): Expression {
  return parser.nested(() => {
    const target = parseBinary(parser, 0);
    const operator = parser.token.text;
    if (operator !== "=" && operator !== "?=") {
      refuseForeignSyntax(parser, target);
      return target;
    }
    parser.advance();
    return { kind: "assign", operator, target, value: parseExpression(parser), ...parser.spanFrom(target) };
  });
}

/** Says what to write instead of what another language allows after an expression. */
function refuseForeignSyntax(parser: Parser, left: Expression): void {
  const { token } = parser;
  if (token.kind !== "symbol") return;
  if (COMPOUND_ASSIGNMENTS.has(token.text)) {
    const written = parser.reporter.file.slice(left);
    const target = written.length <= 16 && !written.includes("\n") ? written : "x";
    parser.fail(token, `GCL has no \`${token.text}\``, `write ${quote(`${target} = ${target} ${token.text[0]} …`)}`);
  }
  const fix = FOREIGN_OPERATORS.get(token.text);
  if (fix !== undefined) parser.fail(token, `GCL has no \`${token.text}\``, fix);
  if (token.text === "?" && !atOptionalCollectionMark(parser)) {
    parser.fail(
      token,
      "GCL has no `? :`; a choice is made with `if`",
      "write `if (…) { … } else { … }`, or `??` for a default",
    );
  }
}

/** The `?` of `for (k, v in xs?)`. */
function atOptionalCollectionMark(parser: Parser): boolean {
  const next = parser.peek(1).text;
  return next === ")" || next === "]" || parser.opensRange(1) || atLoopClause(parser, 1);
}

/** Whether `limit`, `skip` or `sampling` starts a clause, rather than being a variable as in `xs[limit - 1]`. */
function atLoopClause(parser: Parser, ahead: number): boolean {
  const { text } = parser.peek(ahead);
  if (text !== "limit" && text !== "skip" && text !== "sampling") return false;
  const next = parser.peek(ahead + 1);
  if (next.text === "*") return !parser.touchesNext(ahead) && parser.touchesNext(ahead + 1);
  return next.kind === "literal" || next.text === "(" || (next.kind === "name" && !PRECEDENCE.has(next.text));
}

function parseBinary(parser: Parser, loosest: number): Expression {
  return parser.subtree(() => {
    let left = parsePrefix(parser);
    for (;;) {
      const precedence = PRECEDENCE.get(parser.token.text);
      if (precedence === undefined || precedence < loosest || startsNextStatement(parser)) return left;
      const { text, start, end } = parser.advance();
      if (text === "as" || text === "is") {
        left = { kind: text, operand: left, type: parseTypeInExpression(parser), ...parser.spanFrom(left) };
      } else {
        const right = parseBinary(parser, precedence + 1);
        const operator = text as BinaryOperator;
        left = { kind: "binary", operator, operatorSpan: { start, end }, left, right, ...parser.spanFrom(left) };
      }
      parser.link(MAX_OPERATOR_CHAIN);
    }
  });
}

/** Where a `;` was left out: whether the token that starts this line begins a statement instead of going on. */
function startsNextStatement(parser: Parser): boolean {
  const { text, startsLine } = parser.token;
  if (!startsLine || parser.enclosed) return false;
  if (text === "*") return parser.touchesNext();
  if (text === "as" || text === "is") return parser.peek(1).kind !== "name";
  return text === "(" || text === "[" || text === "++" || text === "--" || text === "!!";
}

function parsePrefix(parser: Parser): Expression {
  const first = parser.token;
  const operator = first.text;
  const operand = (): Expression => {
    parser.advance();
    return parser.nested(() => parsePrefix(parser));
  };
  switch (operator) {
    case "-":
    case "+":
    case "!":
    case "*": {
      const literal = operator === "-" ? parseSignedLiteral(parser) : undefined;
      if (literal !== undefined) return parsePostfix(parser, () => literal);
      return { kind: "unary", operator, operand: operand(), ...parser.spanFrom(first) };
    }
    case "!!":
      parser.takeFirstCharacter();
      return {
        kind: "unary",
        operator: "!",
        operand: parser.nested(() => parsePrefix(parser)),
        ...parser.spanFrom(first),
      };
    case "++":
    case "--":
      return { kind: "update", operator, prefix: true, target: operand(), ...parser.spanFrom(first) };
    default:
      return parsePostfix(parser, () => parseOperand(parser));
  }
}

function parsePostfix(parser: Parser, operand: () => Expression): Expression {
  return parser.subtree(() => {
    let expression = operand();
    while (!startsNextStatement(parser)) {
      const longer = parseSuffix(parser, expression);
      if (longer === undefined) break;
      expression = longer;
      parser.link(MAX_OPERATOR_CHAIN);
    }
    return expression;
  });
}

function parseSuffix(parser: Parser, object: Expression): Expression | undefined {
  const { text } = parser.token;
  switch (text) {
    case ".":
    case "?.":
    case "->":
    case "?->": {
      parser.advance();
      const name = parser.memberName("a field or a method");
      const [arrow, optional] = [text.endsWith("->"), text.startsWith("?")];
      return { kind: "member", object, name, arrow, optional, ...parser.spanFrom(object) };
    }
    case "(":
      parser.advance();
      return { kind: "call", callee: object, args: parseExpressions(parser, ")"), ...parser.spanFrom(object) };
    case "[":
      return opensIndex(parser, 0) ? parseIndex(parser, object) : undefined;
    case "?":
      return parser.touchesNext() && opensIndex(parser, 1) ? parseIndex(parser, object) : undefined;
    case "++":
    case "--":
      parser.advance();
      return { kind: "update", operator: text, prefix: false, target: object, ...parser.spanFrom(object) };
    case "!!":
      parser.advance();
      return { kind: "nonNull", operand: object, ...parser.spanFrom(object) };
    default:
      return undefined;
  }
}

/** A `[` may also open a range, `xs[a..b]`, or close one, `xs[a..b[`. */
function opensIndex(parser: Parser, ahead: number): boolean {
  if (parser.peek(ahead).text !== "[" || parser.opensRange(ahead)) return false;
  return !closesRange(parser, ahead);
}

export function closesRange(parser: Parser, ahead: number): boolean {
  return parser.peek(ahead + 1).text === ")" || atLoopClause(parser, ahead + 1);
}

function parseIndex(parser: Parser, object: Expression): Expression {
  const optional = parser.take("?");
  parser.expect("[");
  const index = parser.within(true, () => parseExpression(parser));
  parser.expect("]");
  return { kind: "index", object, index, optional, ...parser.spanFrom(object) };
}

/** A list of expressions, up to and including `close`. */
export function parseExpressions(parser: Parser, close: string): Expression[] {
  return parser.list(close, () => parseExpression(parser));
}
