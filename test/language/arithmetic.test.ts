// Random int expressions against a BigInt model. Operands are literals, which the compiler has ranges for, and
// parameters, which it has not; so both the bare operators and the helpers are tried, at the sizes where they part.
import fc from "fast-check";
import { compiled } from "../support/project.ts";

const wrap = (n) => BigInt.asIntN(64, n);

const int = fc
  .tuple(
    fc.constantFrom(0n, 0n, 7n, 2n ** 16n, 94906266n, 2n ** 31n, 2n ** 32n, 2n ** 52n, 2n ** 53n, 2n ** 63n),
    fc.bigInt(-3n, 3n),
    fc.boolean(),
  )
  .map(([near, offset, negative]) => wrap((negative ? -near : near) + offset));

const { tree } = fc.letrec((tie) => ({
  tree: fc.oneof(
    { maxDepth: 4, depthSize: "medium" },
    fc.record({ value: int, known: fc.boolean() }),
    fc.record({ operator: fc.constantFrom("+", "-", "*", "/", "%"), left: tie("tree"), right: tie("tree") }),
    fc.record({ operator: fc.constantFrom("+", "*", "/", "%"), left: tie("tree"), right: tie("tree") }),
    fc.record({
      operator: fc.constant("^"),
      left: tie("tree"),
      right: fc.record({ value: fc.bigInt(0n, 70n), known: fc.boolean() }),
    }),
    fc.record({ negated: tie("tree") }),
  ),
}));

function source(node) {
  if (node.negated) return `-(${source(node.negated)})`;
  if (node.operator) return `(${source(node.left)} ${node.operator} ${source(node.right)})`;
  return node.known ? `(${node.value})` : `unknown(${node.value})`;
}

function model(node) {
  if (node.negated) return wrap(-model(node.negated));
  if (!node.operator) return node.value;
  const [a, b] = [model(node.left), model(node.right)];
  const operations = {
    "+": () => a + b,
    "-": () => a - b,
    "*": () => a * b,
    "/": () => a / b,
    "%": () => a % b,
    "^": () => a ** b,
  };
  return wrap(operations[node.operator]());
}

function expected(node) {
  try {
    // The second word shows the canonical form, and the third that zero has no sign.
    return `${model(node)} true ${model(node) >= 0n}`;
  } catch {
    return "division by zero";
  }
}

const trees = fc.sample(tree, { seed: 20_531, numRuns: 800 });
const lineOf = (node) => {
  const known = expected(node).split(" ")[0].replace("division", "0");
  return `  try { show(${source(node)}, ${known}); } catch (e) { println(e.message); }`;
};

const app = compiled(`
fn unknown(n: int): int { return n; }
fn show(n: int, known: int) { println("\${n} \${n == known} \${1.0 / n > 0}"); }
fn main() {
${trees.map(lineOf).join("\n")}
}`);

test("ints agree with BigInt around 2^31, 2^53 and 2^63", async () => {
  const lines = await app.lines("main");
  expect(trees.map((node, i) => `${source(node)} = ${lines[i]}`)).toEqual(
    trees.map((node) => `${source(node)} = ${expected(node)}`),
  );
});
