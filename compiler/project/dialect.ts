import type { Expression, SyntaxTree } from "../syntax/tree.ts";
import { forEachExpression } from "../syntax/walk.ts";
import type { Dialect } from "./project.ts";

const NODE_TYPES = new Set(["node", "nodeList", "nodeTime", "nodeIndex", "nodeGeo"]);

/** Which generation of GCL a project is written in, going by the version of `std` it pins or else by its habits. */
export function detectDialect(trees: readonly SyntaxTree[], stdVersion: string | undefined): Dialect {
  if (stdVersion !== undefined) return /^6(?!\d)/.test(stdVersion) ? 6 : 7;
  const functions = trees
    .flatMap((tree) => tree.declarations)
    .flatMap((declaration) => (declaration.kind === "type" ? declaration.methods : declaration))
    .filter((declaration) => declaration.kind === "function");
  if (trees.some((tree) => tree.uses.length > 0) || functions.some(({ isTask }) => isTask)) return 6;

  let hasOldHabit = functions.some(({ annotations }) => annotations.some(({ name }) => name.text === "write"));
  let hasNodeLiteral = false;
  for (const tree of trees) {
    forEachExpression(tree, (expression) => {
      hasOldHabit ||= isNodeConstructor(expression);
      hasNodeLiteral ||= expression.kind === "object" && NODE_TYPES.has(expression.type?.name.text ?? "");
    });
  }
  return hasOldHabit && !hasNodeLiteral ? 6 : 7;
}

function isNodeConstructor(expression: Expression): boolean {
  return expression.kind === "path" && expression.name.text === "new" && NODE_TYPES.has(expression.qualifier.name.text);
}
