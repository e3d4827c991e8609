import fs from "node:fs";
import { ComputeLayerLinear } from "../../../../runtime-lib/algebra/compute/layers/dense.ts";
import { ComputeOptimizerAdam, ComputeOptimizerSgd } from "../../../../runtime-lib/algebra/compute/model/optimizers.ts";
import { ComputeOperationAdd } from "../../../../runtime-lib/algebra/compute/operations/arithmetic.ts";
import { ComputeOperationScale } from "../../../../runtime-lib/algebra/compute/operations/functions.ts";
import {
  ComputeOperationEuclidean,
  ComputeOperationMatMul,
} from "../../../../runtime-lib/algebra/compute/operations/matrices.ts";
import { ComputeState } from "../../../../runtime-lib/algebra/compute/state.ts";
import { clone } from "../../../../runtime-lib/values/clone.ts";
import {
  ComputeEngine,
  call,
  closeTo,
  compiled,
  computed,
  constant,
  customLayer,
  f32,
  f64,
  graded,
  gradient,
  i64,
  ints,
  model,
  numbers,
  plain,
  propagate,
  proxy,
  sequence,
  shapeOf,
  TensorType,
  trainable,
  variable,
  write,
} from "./models.ts";

const double = (input = "x", output = "y") => new ComputeOperationScale({ input, output, alpha: 2 });
const doubling = () => customLayer("l", [graded("x", [0, 2]), constant("c", [2]), ...computed("y")], [double()]);
const linear = (outputs = 2, name = "cell", type = f64) =>
  new ComputeLayerLinear({ name, type, inputs: 3, outputs, use_bias: true });

describe("views", () => {
  test("show each pass and each resize, and a clone keeps its values", () => {
    const engine = compiled([doubling()]);
    const [x, y, dx] = [variable(engine, "l.x"), variable(engine, "l.y"), gradient(engine, "l.x")];
    x.fill(3);
    variable(engine, "l.c").fill(7);
    propagate(engine, "l");
    const kept = clone(y);
    engine.resize(3);
    expect(numbers(y)).toEqual([6, 6, 6, 6, 6, 6]);
    engine.resize(1);
    expect([x, y, dx, variable(engine, "l.c")].map(numbers)).toEqual([
      [0, 0],
      [0, 0],
      [0, 0],
      [7, 7],
    ]);
    expect([shapeOf(y), shapeOf(kept), numbers(kept)[5]]).toEqual([[1, 2], [3, 2], 6]);
    expect(() => y.reshape(ints([2, 1]))).toThrow("the shape of an engine's Tensor is fixed");
  });

  test("are null for what does not exist", () => {
    const engine = compiled([doubling()]);
    expect([variable(engine, "l.z"), variable(engine, "m.x"), gradient(engine, "l.c")]).toEqual([null, null, null]);
    expect(ComputeEngine.new().getVar("l", "x")).toBeNull();
  });

  test("survive the move to a larger block when gradients are turned on after `compile`", () => {
    const engine = ComputeEngine.new();
    engine.configure(true);
    const bytes = engine.compile(model([doubling()]), 1);
    const x = write(variable(engine, "l.x"), [1, 2]);
    expect(gradient(engine, "l.x")).toBeNull();
    for (const action of ["derive", "backward", "optimize"] as const) {
      expect(() => engine[action]("l")).toThrow(
        `\`${action}\` needs gradients, but the engine is configured as forward only`,
      );
    }
    engine.configure(false);
    expect(engine.memorySize()).toBeGreaterThan(bytes as number);
    x.set(ints([0, 1]), 5);
    propagate(engine, "l");
    expect([numbers(variable(engine, "l.y")), numbers(gradient(engine, "l.x"))]).toEqual([
      [2, 10],
      [2, 2],
    ]);
  });
});

test("a proxy keeps its latest binding, for `getVar` and for running its layer alone", () => {
  const engine = compiled([
    customLayer("data", [plain("a", [1]), plain("b", [1])]),
    customLayer("l", [proxy("x"), ...computed("y")], [double()]),
    sequence("first", [call("l", { x: ["data", "a"] })]),
    sequence("second", [call("l", { x: ["data", "b"] })]),
  ]);
  expect(variable(engine, "l.x")).toBe(variable(engine, "data.b"));
  engine.forward("first");
  variable(engine, "l.x").fill(4);
  engine.forward("l");
  expect(["data.a", "data.b", "l.y"].flatMap((path) => numbers(variable(engine, path)))).toEqual([4, 0, 8]);
});

describe("batch sizes", () => {
  const pairs = () =>
    customLayer(
      "l",
      [graded("x", [0, 3]), ...computed("y")],
      [new ComputeOperationEuclidean({ input: "x", input2: "x", output: "y" })],
    );

  test.each([1000, 12_345, 1_000_000])("`compileUsing` finds the largest that fits in %i bytes", (capacity) => {
    const engine = ComputeEngine.new();
    const batch = Number(engine.compileUsing(model([pairs()]), capacity));
    expect(shapeOf(variable(engine, "l.y"))).toEqual([batch, batch]);
    expect(engine.memorySize()).toBeLessThanOrEqual(capacity);
    expect(engine.compile(model([pairs()]), batch + 1)).toBeGreaterThan(capacity);
  });

  test("those that cannot work are refused, and the engine keeps its model", () => {
    const engine = compiled([doubling()]);
    expect(() => engine.compileUsing(model([pairs()]), 10)).toThrow(
      "the model needs 256 bytes at batch size 1, and the capacity is 10",
    );
    expect(() => engine.compile(model([pairs()]), 0)).toThrow("the batch size is 0, but must be at least 1");
    expect(() => engine.compile(model([pairs()]), 2n ** 60n)).toThrow("an engine's limit is 4 GB");
    for (const batch of [0, 4]) expect(() => engine.resize(batch)).toThrow("the engine was compiled for 1 to 3");
    expect(shapeOf(variable(engine, "l.y"))).toEqual([3, 2]);
  });

  test("a batch axis fits a fixed length only at that size", () => {
    const sum = new ComputeOperationAdd({ input: "x", input2: "z", output: "y" });
    const layers = [customLayer("l", [plain("x", [0, 2]), plain("z", [4, 2]), ...computed("y")], [sum])];
    expect(() => compiled(layers, 4).resize(2)).toThrow("the model's shapes fit together only at 4");
    expect(() => compiled(layers, 5)).toThrow("`l.z` has shape [4,2], but `l.x` of shape [B,2] needs [B,2]");
    expect(ComputeEngine.new().compileUsing(model(layers), 10_000)).toBe(4);
  });
});

describe("`compile` refuses", () => {
  const data = customLayer("data", [plain("x", [0, 3]), plain("wide", [0, 4]), plain("single", [0, 3], f32)]);
  const calling = (...calls: ReturnType<typeof call>[]) => [data, linear(), sequence("run", calls)];
  const product = new ComputeOperationMatMul({ input: "a", input2: "b", output: "y" });
  const custom = (vars: ReturnType<typeof computed>, ops = [double()]) => [customLayer("l", vars, ops)];

  test.each([
    [
      calling(call("cell", { input: ["data", "wide"] })),
      "in layer `cell`: `cell.weight` has shape [3,2], but `data.wide` of shape [B,4] needs [4,2]",
    ],
    [
      [customLayer("l", [plain("a", [2, 3]), plain("b", [4, 5]), ...computed("y")], [product])],
      "in layer `l`, at a `ComputeOperationMatMul`: `l.b` has shape [4,5], but `l.a` of shape [2,3] needs [3,5]",
    ],
    [
      [customLayer("l", [plain("a", [2]), plain("b", [2, 5]), ...computed("y")], [product])],
      "`l.a` has shape [2], but needs 2 axes",
    ],
    [custom([plain("x", [2]), plain("y", [3])]), "`l.y` has shape [3], but `l.x` of shape [2] needs [2]"],
    [custom([plain("x", [2]), plain("y", [2], f32)]), "`l.y` has type f32, but is computed from f64"],
    [custom([plain("x", [2], i64), ...computed("y")]), "`l.x` is i64, and arithmetic needs f32 or f64"],
    [custom([plain("x", [2], TensorType.c64)]), "in layer `l`: an engine has no variables of type c64"],
    [custom([plain("x", [-2])]), "the shape of `x` needs 1 to 8 lengths, and none that is negative or null"],
    [custom([trainable("x", [0, 2])]), "the shape of the trainable `x` has a 0, the batch size"],
    [custom(computed("x", "y")), "`l.x` has no shape, since no operation computes it"],
    [custom(computed("x", "x")), "in layer `l`: two variables are named `x`"],
    [
      custom([plain("x", [2]), ...computed("result")], [double("x", "reslt")]),
      "layer `l` has no variable `reslt`; did you mean `result`?",
    ],
    [custom([proxy("x"), ...computed("y")], [double("x", "z")]), "layer `l` has no variable `z`"],
    [custom([proxy("p"), plain("x", [2]), plain("y", [3])]), "`l.y` has shape [3], but `l.x` of shape [2] needs [2]"],
    [[data, data], "two layers of the model are named `data`"],
    [
      calling(call("cell", { input: ["data", "single"] })),
      "in layer `cell`: `data.single` has type f32, but the layer has type f64",
    ],
    [calling(call("cel", {})), "in sequence `run`: the model has no layer `cel`; did you mean `cell`?"],
    [calling(call("run", {})), "in sequence `run`: `run` is a sequence, and only layers can be called or bound"],
    [calling(call("cell", {})), "in sequence `run`: the call of `cell` leaves its proxy `input` unbound"],
    [calling(call("cell", { weight: ["data", "x"] })), "in sequence `run`: layer `cell` has no proxy `weight`"],
    [
      calling(call("cell", { input: ["data", "nothing"] })),
      "in sequence `run`: layer `data` has no variable `nothing`",
    ],
    [
      calling(call("cell", { input: ["cell", "input"] })),
      "`input` of layer `cell` is a proxy that no earlier call binds",
    ],
  ])("case %#", (layers, message) => {
    expect(() => compiled(layers)).toThrow(message);
  });
});

test("a layer that is never called has the variables that do not depend on its proxies, for others to bind", () => {
  const vars = [proxy("p"), plain("x", [0, 3]), ...computed("y", "q")];
  const idle = customLayer("idle", vars, [double("p", "q"), double("x", "y")]);
  const engine = compiled([idle, linear(), sequence("run", [call("cell", { input: ["idle", "y"] })])], 4);
  expect(shapeOf(variable(engine, "cell.output"))).toEqual([4, 2]);
  expect([engine.getVar("idle", "p"), engine.getVar("idle", "q")]).toEqual([null, null]);
});

test("what cannot run says why", () => {
  expect(() => ComputeEngine.new().forward("l")).toThrow("the `ComputeEngine` has no model: call `compile` first");
  expect(() => compiled([linear()]).forward("cell")).toThrow("layer `cell` cannot run: no sequence calls it");
  expect(() => compiled([linear()]).getCounters("sell")).toThrow(
    "the model has no layer or sequence `sell`; did you mean `cell`?",
  );
});

describe("a state", () => {
  function trained(optimizer = new ComputeOptimizerAdam({}), batch = 3) {
    const data = customLayer("data", [plain("x", [0, 3]), constant("scale", [2]), constant("perRow", [0])]);
    const engine = compiled(
      [data, linear(), sequence("fit", [call("cell", { input: ["data", "x"] })], optimizer)],
      batch,
    );
    variable(engine, "data.x").fill(batch);
    variable(engine, "data.scale").fill(batch / 7);
    propagate(engine, "fit");
    engine.optimize("fit");
    return engine;
  }

  function stateOf(engine: ComputeEngine) {
    const state = ComputeState.new();
    engine.saveState(state);
    return state;
  }

  const contents = (engine: ComputeEngine) =>
    ["cell.weight", "cell.bias", "data.scale"].map((path) => numbers(variable(engine, path)));

  test("is a copy of the trainables and constants, for any batch size", () => {
    const [source, target] = [trained(), trained(undefined, 5)];
    const [state, saved] = [stateOf(source), contents(source)];
    expect(state.toString()).toBe(source.saveStateString());
    variable(source, "cell.weight").fill(0);
    target.loadState(clone(state));
    expect(contents(target)).toEqual(saved);
  });

  test("loads into a forward-only engine in the other precision", () => {
    const [source, target] = [trained(), ComputeEngine.new()];
    target.configure(true);
    target.compile(model([linear(2, "cell", f32)]), 1);
    target.loadState(stateOf(source));
    expect(numbers(variable(target, "cell.weight"))).toEqual(contents(source)[0].map(Math.fround));
  });

  test("of another optimizer gives only its weights", () => {
    const target = trained(new ComputeOptimizerSgd({ learning_rate: 1 }) as never);
    target.loadState(stateOf(trained()));
    const [, [bias]] = contents(target);
    propagate(target, "fit");
    target.optimize("fit");
    expect(contents(target)[1][0]).toBe(bias - 3);
  });

  test.each([
    [[linear(4)], "`cell.weight` has shape [3,4] in it, and [3,2] in the model"],
    [[], "it lacks the trainable `cell.weight` of shape [3,2]"],
    [[linear(), linear(1, "extra")], "it has a trainable `extra.weight` of shape [3,1], and the model has none"],
    [
      [linear(), customLayer("data", [constant("scale", [3])])],
      "`data.scale` has shape [3] in it, and [2] in the model",
    ],
  ])("from another model changes nothing, case %#", (layers, problem) => {
    const engine = trained();
    const before = engine.saveStateString();
    expect(() => engine.loadState(stateOf(compiled(layers)))).toThrow(`the state is from another model: ${problem}`);
    expect(engine.saveStateString()).toBe(before);
  });

  test("in the first release's format still loads", () => {
    const text = fs.readFileSync(new URL("state-format-1.txt", import.meta.url), "utf8");
    const engine = trained();
    engine.loadStateString(text);
    expect(contents(engine)).toEqual([
      [1, 2, 3, 4, 5, 6],
      [0.5, -0.5],
      [3 / 7, 3 / 7],
    ]);
    expect(engine.getCounters("fit")).toMatchObject({ epoch: 1, optimizationSteps: 1, batchNotOptimized: 1 });
    // The saved gradient of 3 and Adam's saved means of it make a step of exactly the rate.
    engine.optimize("fit");
    expect(contents(engine)[1]).toEqual(closeTo([0.499, -0.501], 8));
  });

  test("that is empty, cut or edited is refused", () => {
    const engine = trained();
    const text = engine.saveStateString();
    const at = text.lastIndexOf(":") - 20;
    const edited = text.slice(0, at) + (text[at] === "A" ? "B" : "A") + text.slice(at + 1);
    expect(() => engine.loadState(ComputeState.new())).toThrow(
      "the `ComputeState` is empty: call `saveState` with it first",
    );
    expect(() => engine.loadStateString("{}")).toThrow("the text is not a state from `saveStateString`");
    for (const bad of [text.slice(0, -30), edited])
      expect(() => engine.loadStateString(bad)).toThrow("damaged or cut short");
    engine.loadStateString(`${text}\n`);
    expect(engine.saveStateString()).toBe(text);
  });
});
