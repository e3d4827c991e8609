import type { Declaration, Expression, Statement, SyntaxTree } from "./tree.ts";

type Node = Declaration | Statement | Expression;

/** Calls `visit` on every expression in a file's declarations, outer ones first. */
export function forEachExpression(tree: SyntaxTree, visit: (expression: Expression) => void): void {
  const walk = (node: Node | undefined): void => {
    if (node === undefined) return;
    const inner = partsOfConstruct(node);
    if (inner === undefined) visit(node as Expression);
    for (const part of inner ?? partsOfExpression(node as Expression)) walk(part);
  };
  for (const declaration of tree.declarations) walk(declaration);
}

/** The parts of a declaration or a statement; nothing for an expression. */
function partsOfConstruct(node: Node): readonly (Node | undefined)[] | undefined {
  switch (node.kind) {
    case "function":
      return [node.body];
    case "type":
      return [...node.fields, ...node.methods];
    case "enum":
      return node.entries.map((entry) => entry.value);
    case "block":
      return node.statements;
    case "variable":
    case "var":
    case "return":
    case "throw":
      return [node.value];
    case "if":
      return [node.condition, node.consequent, node.alternate];
    case "while":
    case "doWhile":
      return [node.condition, node.body];
    case "for":
      return [node.initial, node.condition, node.step, node.body];
    case "forIn":
      return [node.collection, node.range?.from, node.range?.to, ...node.clauses.map(({ value }) => value), node.body];
    case "try":
      return [node.body, node.handler];
    case "at":
      return [node.time, node.body];
    case "expression":
      return [node.expression];
    case "break":
    case "continue":
    case "breakpoint":
      return [];
    default:
      return undefined;
  }
}

function partsOfExpression(node: Expression): readonly (Node | undefined)[] {
  switch (node.kind) {
    case "template":
      return node.parts.filter((part) => typeof part !== "string");
    case "member":
      return [node.object];
    case "index":
      return [node.object, node.index];
    case "call":
      return [node.callee, ...node.args];
    case "unary":
    case "nonNull":
    case "as":
    case "is":
      return [node.operand];
    case "update":
      return [node.target];
    case "binary":
      return [node.left, node.right];
    case "assign":
      return [node.target, node.value];
    case "object":
      return node.entries.flatMap(({ key, value }) => [key, value]);
    case "lambda":
      return [node.body];
    case "array":
      return node.elements;
    case "tuple":
      return [node.x, node.y];
    case "parentheses":
      return [node.inner];
    default:
      return [];
  }
}
