import * as activations from "../../../../runtime-lib/algebra/compute/operations/activations.ts";
import * as arithmetic from "../../../../runtime-lib/algebra/compute/operations/arithmetic.ts";
import * as functions from "../../../../runtime-lib/algebra/compute/operations/functions.ts";
import * as matrices from "../../../../runtime-lib/algebra/compute/operations/matrices.ts";
import * as reductions from "../../../../runtime-lib/algebra/compute/operations/reductions.ts";
import * as selections from "../../../../runtime-lib/algebra/compute/operations/selections.ts";
import { expectGradients } from "./finite-differences.ts";
import {
  closeTo,
  compiled,
  computed,
  customLayer,
  f32,
  f64,
  graded,
  gradient,
  i32,
  i64,
  numbers,
  plain,
  propagate,
  scatter,
  shapeOf,
  variable,
  write,
} from "./models.ts";

const PREFIX = "ComputeOperation";
const exported = { ...activations, ...arithmetic, ...functions, ...matrices, ...reductions, ...selections };

function operation(name: string, fields: object) {
  return new exported[PREFIX + name]({ input: "a", input2: "b", output: "y", ...fields });
}

const sigmoid = (x: number) => 1 / (1 + Math.exp(-x));
const elu = (x: number, alpha: number) => (x > 0 ? x : alpha * Math.expm1(x));
const WIDE = [-2, 2];
const UNIT = [-0.9, 0.9];
const POSITIVE = [0.2, 3];

/** Name, settings, range of the inputs, and the result for one element of each input. */
const PER_ELEMENT: [string, object, number[], (a: number, b: number) => number][] = [
  ["Abs", {}, WIDE, Math.abs],
  ["Neg", {}, WIDE, (x) => -x],
  ["Sqrt", {}, POSITIVE, Math.sqrt],
  ["Exp", {}, WIDE, Math.exp],
  ["Log", {}, POSITIVE, Math.log],
  ["Sin", {}, WIDE, Math.sin],
  ["Cos", {}, WIDE, Math.cos],
  ["Tan", {}, UNIT, Math.tan],
  ["Asin", {}, UNIT, Math.asin],
  ["Acos", {}, UNIT, Math.acos],
  ["Atan", {}, WIDE, Math.atan],
  ["Sinh", {}, WIDE, Math.sinh],
  ["Cosh", {}, WIDE, Math.cosh],
  ["Tanh", {}, WIDE, Math.tanh],
  ["Asinh", {}, WIDE, Math.asinh],
  ["Acosh", {}, [1.2, 3], Math.acosh],
  ["Atanh", {}, UNIT, Math.atanh],
  ["Scale", { alpha: -1.5 }, WIDE, (x) => -1.5 * x],
  ["RaiseToPower", { power: 2.5 }, POSITIVE, (x) => x ** 2.5],
  ["Clip", { min: -1, max: 0.5 }, WIDE, (x) => Math.min(Math.max(x, -1), 0.5)],
  ["Clip", { min: 0.5 }, WIDE, (x) => Math.max(x, 0.5)],
  ["Relu", { threshold: null }, WIDE, (x) => Math.max(x, 0)],
  ["Relu", { threshold: 0.3, max_value: 1.2 }, WIDE, (x) => (x > 0.3 ? Math.min(x, 1.2) : 0)],
  ["LeakyRelu", {}, WIDE, (x) => (x > 0 ? x : 0.3 * x)],
  [
    "LeakyRelu",
    { alpha: 0.1, threshold: 0.5, max_value: 1.5 },
    WIDE,
    (x) => (x > 0.5 ? Math.min(x, 1.5) : 0.1 * (x - 0.5)),
  ],
  ["Sigmoid", {}, WIDE, sigmoid],
  ["Softplus", {}, WIDE, (x) => Math.log1p(Math.exp(x))],
  ["SoftSign", {}, WIDE, (x) => x / (1 + Math.abs(x))],
  ["LeCunTanh", {}, WIDE, (x) => 1.7159 * Math.tanh((2 * x) / 3)],
  ["Elu", { alpha: 1.5 }, WIDE, (x) => elu(x, 1.5)],
  ["Celu", { alpha: 1.5 }, WIDE, (x) => 1.5 * elu(x / 1.5, 1)],
  ["Selu", {}, WIDE, (x) => 1.0507009873554805 * elu(x, 1.6732632423543772)],
  ["HardSigmoid", {}, [-4, 4], (x) => Math.min(Math.max(0.2 * x + 0.5, 0), 1)],
  ["Add", {}, WIDE, (a, b) => a + b],
  ["Sub", {}, WIDE, (a, b) => a - b],
  ["Mul", {}, WIDE, (a, b) => a * b],
  ["Div", {}, POSITIVE, (a, b) => a / b],
  ["Pow", {}, [0.2, 2], (a, b) => a ** b],
];

describe.each(PER_ELEMENT)("%s %j", (name, settings, [low, high], expected) => {
  function start(type: typeof f64) {
    const inputs = [graded("a", [0, 5], type), graded("b", [0, 5], type)];
    const engine = compiled([customLayer("l", [...inputs, ...computed("y")], [operation(name, settings)])]);
    const [a, b] = ["l.a", "l.b"].map((path, seed) => numbers(scatter(variable(engine, path), seed, low, high)));
    return { engine, results: a.map((x, i) => expected(x, b[i])) };
  }

  test("computes each element in both precisions", () => {
    for (const [type, digits] of [
      [f64, 12],
      [f32, 4],
    ] as const) {
      const { engine, results } = start(type);
      engine.forward("l");
      expect(numbers(variable(engine, "l.y"))).toEqual(closeTo(results, digits));
    }
  });

  test("has the gradient that finite differences give", () => {
    const sources = PREFIX + name in arithmetic ? ["l.a", "l.b"] : ["l.a"];
    expectGradients(start(f64).engine, "l", { sources, results: ["l.y"] });
  });
});

interface Case {
  a: number[];
  b?: number[];
  /** What `b` holds, if it is indices, counts or a mask. */
  steering?: number[];
  y: number[];
  /** For `a` and `b` counting up from 1. */
  values?: number[];
}

const OVER_AXES: [string, object, Case][] = [
  [
    "Softmax",
    {},
    { a: [2, 0, 3], y: [2, 2, 3], values: new Array(4).fill([0.090030573, 0.244728471, 0.665240956]).flat() },
  ],
  ["LogSoftmax", {}, { a: [0, 2], y: [2, 2], values: [-1.313261688, -0.313261688, -1.313261688, -0.313261688] }],
  [
    "LogSoftmax",
    { axis: 0 },
    { a: [0, 2], y: [2, 2], values: [-2.126928011, -2.126928011, -0.126928011, -0.126928011] },
  ],
  ["LogSoftmax", { axis: -2 }, { a: [2, 3, 0], y: [2, 3, 2] }],
  ["Sum", {}, { a: [0, 3], y: [1], values: [21] }],
  ["Sum", { axis: 0 }, { a: [0, 3], y: [3], values: [5, 7, 9] }],
  ["Sum", { axis: 1 }, { a: [2, 0, 3], y: [2, 3], values: [5, 7, 9, 17, 19, 21] }],
  ["Sum", { axis: 2 }, { a: [2, 0, 3], y: [2, 2], values: [6, 15, 24, 33] }],
  ["ArgMin", { output: "extra", output2: "y" }, { a: [0, 5], y: [2], values: [1, 6] }],
  ["ArgMax", { output: "extra", output2: "y" }, { a: [0, 5], y: [2], values: [5, 10] }],
  ["AddBias", {}, { a: [2, 0, 2], b: [2], y: [2, 2, 2], values: [2, 4, 4, 6, 6, 8, 8, 10] }],
  ["MatMul", {}, { a: [0, 3], b: [3, 1], y: [2, 1], values: [14, 32] }],
  ["MatMul", { alpha: 0.5, beta: 2 }, { a: [0, 3], b: [3, 5], y: [2, 5] }],
  ["MatMul", { transposeA: true, alpha: -2 }, { a: [3, 0], b: [3, 1], y: [2, 1], values: [-44, -56] }],
  ["MatMul", { transposeB: true }, { a: [0, 3], b: [4, 3], y: [2, 4], values: [14, 32, 50, 68, 32, 77, 122, 167] }],
  ["MatMul", { transposeA: true, transposeB: true }, { a: [3, 0], b: [5, 3], y: [2, 5] }],
  ["Euclidean", {}, { a: [0, 2], b: [3, 2], y: [2, 3], values: [0, 8, 32, 8, 0, 8].map(Math.sqrt) }],
  [
    "SumIf",
    { ifCondition: "b", counts: "extra", classes: 3 },
    { a: [3, 2], steering: [2, 0, 2], y: [3, 2], values: [3, 4, 0, 0, 6, 8] },
  ],
  ["Avg", {}, { a: [3, 2], steering: [2, 0, 4], y: [3, 2], values: [0.5, 1, 0, 0, 1.25, 1.5] }],
  ["Filter", { mask: "b", nbOutputs: 2 }, { a: [0, 3], steering: [1, 0, -2], y: [2, 2], values: [1, 3, 4, 6] }],
];

describe.each(OVER_AXES)("%s %j", (name, settings, { a, b, steering, y, values }) => {
  const sources = b ? ["l.a", "l.b"] : ["l.a"];

  function start() {
    const second = steering ? plain("b", [steering.length], i64) : graded("b", b ?? [1]);
    const vars = [graded("a", a), second, ...computed("y", "extra")];
    const engine = compiled([customLayer("l", vars, [operation(name, settings)])], 2);
    if (steering) write(variable(engine, "l.b"), steering);
    return engine;
  }

  test("has its shape and values", () => {
    const engine = start();
    for (const path of sources)
      write(
        variable(engine, path),
        numbers(variable(engine, path)).map((_, i) => i + 1),
      );
    engine.forward("l");
    expect(shapeOf(variable(engine, "l.y"))).toEqual(y);
    if (values) expect(numbers(variable(engine, "l.y"))).toEqual(closeTo(values, 8));
  });

  test("has the gradient that finite differences give", () => {
    const engine = start();
    for (const [seed, path] of sources.entries()) scatter(variable(engine, path), seed);
    expectGradients(engine, "l", { sources, results: ["l.y"], sums: ["l.y"] });
  });
});

test("every operation that has a gradient is in one of these tables", () => {
  const tested = new Set([...PER_ELEMENT, ...OVER_AXES].map(([name]) => PREFIX + name));
  const others = Object.keys(exported).filter((name) => name.startsWith(PREFIX) && !tested.has(name));
  expect(others.sort()).toEqual([`${PREFIX}Fill`, `${PREFIX}Sign`]);
});

test("a sign and an index pass on no gradient", () => {
  const ops = [operation("Sign", {}), operation("ArgMax", { output: "index", output2: "best" })];
  const engine = compiled([
    customLayer("l", [graded("a", [1, 3]), plain("index", [1]), ...computed("y", "best")], ops),
  ]);
  write(variable(engine, "l.a"), [-2, 7, 7]);
  propagate(engine, "l");
  expect([numbers(variable(engine, "l.y")), numbers(variable(engine, "l.index"))]).toEqual([[-1, 1, 1], [1]]);
  expect([gradient(engine, "l.y"), gradient(engine, "l.index")]).toEqual([null, null]);
  expect(numbers(gradient(engine, "l.a"))).toEqual([0, 1, 0]);
});

test("sums grow from pass to pass, unless a fill that comes before their shape clears them", () => {
  const ops = [operation("Sum", {}), operation("Fill", { input: "z", value: 100 }), operation("Sum", { output: "z" })];
  const engine = compiled([customLayer("l", [plain("a", [2]), ...computed("y", "z")], ops)]);
  write(variable(engine, "l.a"), [1, 2]);
  engine.forward("l");
  engine.forward("l");
  expect([numbers(variable(engine, "l.y")), numbers(variable(engine, "l.z"))]).toEqual([[6], [103]]);
});

describe("SumIf", () => {
  function start(countType: typeof i64) {
    const vars = [plain("a", [2]), plain("b", [2], i64), plain("counts", [2], countType), ...computed("y")];
    const sumIf = operation("SumIf", { ifCondition: "b", counts: "counts", classes: 2 });
    const engine = compiled([customLayer("l", vars, [sumIf])]);
    write(variable(engine, "l.a"), [1, 2]);
    return engine;
  }

  test.each([
    [i32, 5],
    [i64, 2 ** 32 - 1],
  ])("counts in the declared type, with a carry past 32 bits", (type, earlier) => {
    const engine = start(type);
    write(variable(engine, "l.counts"), [earlier, 0]);
    engine.forward("l");
    expect(numbers(variable(engine, "l.counts"))).toEqual([earlier + 2, 0]);
  });

  test.each([2, -1, 2 ** 32])("refuses the class %d before it adds anything", (index) => {
    const engine = start(i64);
    write(variable(engine, "l.b"), [0, index]);
    expect(() => engine.forward("l")).toThrow(
      `\`l.b\` holds the class ${index} at row 1, which is out of the range 0..1`,
    );
    expect(numbers(variable(engine, "l.y"))).toEqual([0, 0]);
  });
});

test("a mask that keeps another number of entries is refused", () => {
  const vars = [plain("a", [3]), plain("b", [3]), ...computed("y")];
  const engine = compiled([customLayer("l", vars, [operation("Filter", { mask: "b", nbOutputs: 2 })])]);
  variable(engine, "l.b").fill(1);
  expect(() => engine.forward("l")).toThrow("the mask `l.b` keeps 3 entries, but `nbOutputs` is 2");
});

describe("a variable that is written more than once", () => {
  test.each([
    [
      "in place",
      [operation("Sin", {}), operation("Mul", { input: "y", input2: "y" }), operation("Tanh", { input: "y" })],
    ],
    ["by a product in place", [operation("Exp", {}), operation("MatMul", { input: "y", input2: "a" })]],
    [
      "after it was read",
      [operation("Exp", {}), operation("Sin", { input: "y", output: "z" }), operation("Mul", { input2: "z" })],
    ],
    ["by a product that keeps part of it", [operation("Exp", {}), operation("MatMul", { input2: "a", beta: 0.5 })]],
    [
      "by a fill",
      [
        operation("Exp", {}),
        operation("Fill", { input: "y", value: 1 }),
        operation("MatMul", { input2: "a", beta: 1 }),
      ],
    ],
  ])("%s still has exact gradients", (_, ops) => {
    const engine = compiled([customLayer("l", [graded("a", [3, 3]), ...computed("y", "z")], ops)]);
    scatter(variable(engine, "l.a"), 1);
    expectGradients(engine, "l", { sources: ["l.a"], results: ["l.y"] });
  });
});

test("a side result outside its domain does not spoil the gradients", () => {
  const ops = [operation("Sqrt", { output: "shown" }), operation("Scale", { output: "loss", alpha: 3 })];
  const engine = compiled([customLayer("l", [graded("a", [2]), ...computed("shown", "loss")], ops)]);
  write(variable(engine, "l.a"), [-1, 0]);
  propagate(engine, "l");
  expect(numbers(variable(engine, "l.shown"))).toEqual([NaN, 0]);
  expect(numbers(gradient(engine, "l.a"))).toEqual([3, 3]);
});
