// `while`, `do` and the counting `for`, and what all loops share.
import type { Span } from "../source/source-file.ts";
import type * as syntax from "../syntax/tree.ts";
import type { Body, Loop } from "./body.ts";
import { condition } from "./conditions.ts";
import { effect } from "./expressions.ts";
import { Flow } from "./flow.ts";
import { block, varStatement } from "./statements.ts";
import type { Expression, Local, Statement } from "./typed.ts";

/** Checks one round of a loop. `round` leaves the flow as it is when the next begins, and adds to the loop's exits. */
export function inLoop<T>(body: Body, node: syntax.Statement, round: (loop: Loop) => T): T {
  const start = body.inference.loopStart(node, body.flow);
  const loop: Loop = { breaks: Flow.unreachable, continues: Flow.unreachable };
  body.flow = start;
  body.loops.push(loop);
  const result = round(loop);
  body.loops.pop();
  body.inference.loopEnd(node, start, body.flow);
  body.flow = loop.breaks;
  return result;
}

export function loopBody(body: Body, node: syntax.Block, loop: Loop): Statement[] {
  const result = block(body, node);
  body.flow = body.flow.merge(loop.continues);
  return result;
}

function loopCondition(body: Body, node: syntax.Expression, loop: Loop): Expression {
  const { value, whenTrue, whenFalse } = condition(body, node);
  loop.breaks = loop.breaks.merge(whenFalse);
  body.flow = whenTrue;
  return value;
}

export function jump(body: Body, kind: "break" | "continue", span: Span): Statement {
  const loop = body.loops.at(-1);
  if (!loop) body.report.error(span, `\`${kind}\` is not inside a loop`);
  else if (kind === "break") loop.breaks = loop.breaks.merge(body.flow);
  else loop.continues = loop.continues.merge(body.flow);
  body.flow = body.flow.ended();
  return { kind, span };
}

export function whileStatement(body: Body, node: syntax.WhileStatement): Statement {
  return inLoop(body, node, (loop) => {
    const before = node.kind === "while" ? loopCondition(body, node.condition, loop) : undefined;
    const statements = loopBody(body, node.body, loop);
    return {
      kind: node.kind,
      condition: before ?? loopCondition(body, node.condition, loop),
      body: statements,
      span: node,
    };
  });
}

export function forStatement(body: Body, node: syntax.ForStatement): Statement {
  return body.inBlock(() => {
    const initial = node.initial && varStatement(body, node.initial);
    return inLoop(body, node, (loop): Statement => {
      const test = node.condition && loopCondition(body, node.condition, loop);
      const statements = loopBody(body, node.body, loop);
      const onlyStepChangesIt = initial?.local.values.length === 1;
      const step = node.step && effect(body, node.step);
      if (onlyStepChangesIt && test && initial.local.values.length === 2)
        initial.local.bound = boundOf(initial.local, test);
      return { kind: "for", initial, condition: test, step, body: statements, span: node };
    });
  });
}

function boundOf(counter: Local, test: Expression): Local["bound"] {
  if (test.kind !== "operator" || test.left.kind !== "local" || test.left.local !== counter) return undefined;
  if (test.operator === "<" || test.operator === "<=") return { side: "upper", value: test.right };
  return test.operator === ">" || test.operator === ">=" ? { side: "lower", value: test.right } : undefined;
}
