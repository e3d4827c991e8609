import { OPAQUE } from "../check/build.ts";
import type { Declare, Expression, Local, Statement } from "../check/typed.ts";
import { at, Level } from "./code.ts";
import { effect, expression, operand, test, withoutConversions } from "./expressions.ts";
import type { Frame } from "./frame.ts";
import { block, mark } from "./layout.ts";

/** A function's statements, after the declarations of the temporaries that they turn out to need. */
export function functionBody(frame: Frame, body: readonly Statement[]): string[] {
  const lines = statements(frame, body);
  return [...frame.declarations(), ...lines];
}

/** An initialiser, which has no function around it to declare temporaries in. */
export function standalone(frame: Frame, value: Expression): string {
  const text = operand(frame, value);
  return frame.hoisted.length === 0 ? text : `(() => ${block([...frame.declarations(), `return ${text};`])})()`;
}

function statements(frame: Frame, body: readonly Statement[]): string[] {
  return body.flatMap((node, index) => {
    const before = frame.comments?.before(node.span, index === 0) ?? [];
    const lines = statement(frame, node).map((line) => `${mark(node.span)}${line}`);
    return [...before, ...lines.slice(0, -1), `${lines.at(-1)}${frame.comments?.after(node.span) ?? ""}`];
  });
}

function nested(frame: Frame, body: readonly Statement[]): string {
  return block(statements(frame, body));
}

function statement(frame: Frame, node: Statement): string[] {
  switch (node.kind) {
    case "expression":
      return effectLines(frame, node.expression);
    case "declare":
      return afterTemporaries(frame, node.value, (value) => `${declaration(frame, { ...node, value })};`);
    case "block":
      return [nested(frame, node.body)];
    case "if":
      return [ifStatement(frame, node)];
    case "while":
      return [`while (${test(frame, node.condition).text}) ${nested(frame, node.body)}`];
    case "doWhile":
      return [`do ${nested(frame, node.body)} while (${test(frame, node.condition).text});`];
    case "for":
      return [`for (${loopHead(frame, node)}) ${nested(frame, node.body)}`];
    case "try":
      return [`try ${nested(frame, node.body)} catch (${frame.nameOf(node.thrown)}) ${nested(frame, node.handler)}`];
    case "finally":
      return [`try ${nested(frame, node.body)} finally ${block(effectLines(frame, node.cleanup))}`];
    case "return":
      return returnLines(frame, node.value);
    case "throw":
      return [`throw ${expression(frame, node.error).text};`];
    case "breakpoint":
      return ["debugger;"];
    default:
      return [`${node.kind};`];
  }
}

function ifStatement(frame: Frame, node: Statement & { kind: "if" }): string {
  const start = `if (${test(frame, node.condition).text}) ${nested(frame, node.consequent)}`;
  if (!node.alternate) return start;
  const [first] = node.alternate;
  const isChain = node.alternate.length === 1 && first.kind === "if";
  return `${start} else ${isChain ? `${mark(first.span)}${ifStatement(frame, first)}` : nested(frame, node.alternate)}`;
}

function loopHead(frame: Frame, { initial, condition, step }: Statement & { kind: "for" }): string {
  const parts = [
    initial && declaration(frame, initial),
    condition && test(frame, condition).text,
    step && effect(frame, step).text,
  ];
  return parts.map((part) => part ?? "").join("; ");
}

function declaration(frame: Frame, { local, value }: Pick<Declare, "local" | "value">): string {
  const start = `${local.values.length > 1 ? "let" : "const"} ${frame.nameOf(local)}`;
  const text = operand(frame, value);
  // With a plain annotation, TypeScript would take the local for null until it sees an assignment.
  if (text === "null" && local.type.kind !== "any") return `${start} = null as ${frame.typeOf(local)}`;
  return `${start}${isEvident(frame, local, value) ? "" : `: ${frame.typeOf(local)}`} = ${text}`;
}

function isEvident(frame: Frame, local: Local, value: Expression): boolean {
  if (local.type === OPAQUE) return true;
  const isConstruction = (value.kind === "object" || value.kind === "collection") && value.type === local.type;
  return (
    isConstruction ||
    (value.kind === "literal" &&
      value.type === local.type &&
      /^(number|string)$/.test(frame.typeOf(local)) &&
      local.values.length > 1)
  );
}

/** Temporaries that are evaluated first thing in a statement become constants before it. */
function afterTemporaries(frame: Frame, node: Expression, last: (rest: Expression) => string): string[] {
  if (node.kind !== "with" || isOptional(node)) return [last(node)];
  return [...constant(frame, node), ...afterTemporaries(frame, node.body, last)];
}

function isOptional({ body }: Expression & { kind: "with" }): boolean {
  return body.kind === "when";
}

function constant(frame: Frame, { temporary, value }: Expression & { kind: "with" }): string[] {
  return afterTemporaries(frame, value, (rest) => `${declaration(frame, { local: temporary, value: rest })};`);
}

function effectLines(frame: Frame, given: Expression): string[] {
  const node = withoutConversions(given);
  switch (node.kind) {
    case "with":
      return [...constant(frame, node), ...effectLines(frame, node.body)];
    case "sequence":
      return [...effectLines(frame, node.first), ...effectLines(frame, node.last)];
    case "when":
      return [`if (${expression(frame, node.condition).text}) ${block(effectLines(frame, node.body))}`];
    default:
      return [`${at(Level.comma, effect(frame, node))};`];
  }
}

function returnLines(frame: Frame, value: Expression | undefined): string[] {
  if (!value) return [frame.returnsValue ? "return null;" : "return;"];
  const needsNoAssertion = frame.admitsNull && value.kind === "convert" && value.how === "assert";
  return afterTemporaries(frame, needsNoAssertion ? value.operand : value, (rest) => `return ${operand(frame, rest)};`);
}
