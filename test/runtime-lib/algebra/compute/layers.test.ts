import * as activations from "../../../../runtime-lib/algebra/compute/layers/activations.ts";
import {
  ComputeLayerClassification,
  ComputeLayerConfusion,
} from "../../../../runtime-lib/algebra/compute/layers/classification.ts";
import {
  ComputeLayerActivation,
  ComputeLayerDense,
  ComputeLayerFilter,
  ComputeLayerLinear,
} from "../../../../runtime-lib/algebra/compute/layers/dense.ts";
import {
  ComputeLayerLossClassification,
  ComputeLayerLossRegression,
} from "../../../../runtime-lib/algebra/compute/layers/losses.ts";
import { ComputeLayerLSTM } from "../../../../runtime-lib/algebra/compute/layers/lstm.ts";
import {
  ComputeLayerMinMaxScaler,
  ComputeLayerPCAScaler,
  ComputeLayerStandardScaler,
} from "../../../../runtime-lib/algebra/compute/layers/scalers.ts";
import {
  ComputeClassificationLoss,
  ComputeReduction,
  ComputeRegressionLoss,
} from "../../../../runtime-lib/algebra/compute/model/choices.gen.ts";
import type { ComputeLayer, ComputeVariable } from "../../../../runtime-lib/algebra/compute/model/model.gen.ts";
import { expectGradients } from "./finite-differences.ts";
import {
  call,
  closeTo,
  compiled,
  computed,
  customLayer,
  f32,
  f64,
  graded,
  gradient,
  i64,
  ints,
  numbers,
  plain,
  propagate,
  scatter,
  sequence,
  shapeOf,
  variable,
  write,
} from "./models.ts";

const name = "l";
const type = f64;

/** An engine whose sequence `run` calls the layer with each proxy bound to the variable of that name in `data`. */
function calling(layer: ComputeLayer, data: ComputeVariable[], batch = 2) {
  const sources = Object.fromEntries(data.map(({ name }) => [name, ["data", name] as const]));
  return compiled([customLayer("data", data), layer, sequence("run", [call(name, sources)])], batch);
}

function expectLayerGradients(engine: ReturnType<typeof calling>, sources: string[], results = ["l.output"]) {
  for (const [seed, path] of sources.entries()) scatter(variable(engine, path), seed);
  expectGradients(engine, "run", { sources, results });
}

describe("dense layers", () => {
  const sizes = { name, type, inputs: 3, outputs: 5 };

  test.each([
    [[0, 3], true],
    [[2, 0, 3], true],
    [[0, 3], false],
  ])("Linear on %j, with bias %s", (shape, use_bias) => {
    const engine = calling(new ComputeLayerLinear({ ...sizes, use_bias }), [graded("input", shape)]);
    expectLayerGradients(engine, ["data.input", "l.weight", ...(use_bias ? ["l.bias"] : [])]);
    expect(variable(engine, "l.bias") !== null).toBe(use_bias);
  });

  test.each(Object.entries(activations))("Dense and Activation with %s", (_, Activation) => {
    const activation = new Activation({});
    const dense = calling(new ComputeLayerDense({ ...sizes, use_bias: true, activation }), [graded("input", [0, 3])]);
    expectLayerGradients(dense, ["data.input", "l.weight", "l.bias"]);
    const alone = calling(new ComputeLayerActivation({ name, activation }), [graded("input", [2, 0, 3])]);
    expectLayerGradients(alone, ["data.input"]);
  });

  test("Dense shows each stage, and a softmax's classes", () => {
    const activation = new activations.ComputeActivationSoftmax({ classes: "winner" });
    const layer = new ComputeLayerDense({ name, type, inputs: 1, outputs: 2, use_bias: true, activation });
    const engine = calling(layer, [plain("input", [0, 1])], 1);
    write(variable(engine, "l.input"), [2]);
    write(variable(engine, "l.weight"), [1, 0.5]);
    write(variable(engine, "l.bias"), [-2, Math.log(3) - 1]);
    engine.forward("run");
    const stages = ["mult", "pre_activation", "output", "winner"].flatMap((stage) =>
      numbers(engine.getVar(name, stage)),
    );
    expect(stages).toEqual(closeTo([2, 1, 0, Math.log(3), 0.25, 0.75, 1]));
  });

  test("Filter", () => {
    const layer = new ComputeLayerFilter({ name, type, inputs: 3, outputs: 2, maskValues: ints([1, 0, 1]) });
    const engine = calling(layer, [graded("input", [2, 0, 3])]);
    expectLayerGradients(engine, ["data.input"]);
    expect(numbers(variable(engine, "l.mask"))).toEqual([1, 0, 1]);
  });

  test("a layer that is called on its own output shares its weights between the calls", () => {
    const activation = new activations.ComputeActivationTanh({});
    const layer = new ComputeLayerDense({ name, type, inputs: 3, outputs: 3, use_bias: true, activation });
    const again = call(name, { input: [name, "output"] });
    const run = sequence("run", [call(name, { input: ["data", "x"] }), again, again]);
    expectLayerGradients(compiled([customLayer("data", [graded("x", [0, 3])]), layer, run]), [
      "data.x",
      "l.weight",
      "l.bias",
    ]);
  });
});

describe.each([
  [ComputeLayerMinMaxScaler, { min: [1, 5, 0], max: [3, 5, 8] }, [0.5, 0, 0.25], [2, 5, 2]],
  [ComputeLayerStandardScaler, { avg: [1, 5, 0], std: [2, 0, 4] }, [0.5, 0, 0.5], [2, 5, 2]],
  [ComputeLayerPCAScaler, { avg: [1, 5, 0], std: [2, 0, 4], space: [0.6, 0, 0.8, 0, 1, 0] }, [0.7, 0], [1.84, 5, 2.24]],
])("%p", (Scaler, statistics, scaled, restored) => {
  function start(inverse_transform: boolean) {
    const data = Object.entries(statistics).map(([key, values]) => graded(key, values.length === 3 ? [3] : [2, 3]));
    const input = graded("input", [0, inverse_transform ? scaled.length : 3]);
    return calling(new Scaler({ name, type, inverse_transform }), [input, ...data], 1);
  }

  test("scales a constant column to 0, and brings it back as its constant", () => {
    for (const [inverse, input, output] of [
      [false, [2, 6, 2], scaled],
      [true, scaled, restored],
    ] as const) {
      const engine = start(inverse);
      for (const [key, values] of Object.entries({ ...statistics, input }))
        write(variable(engine, `data.${key}`), values);
      engine.forward("run");
      expect(numbers(variable(engine, "l.output"))).toEqual(closeTo(output));
    }
  });

  test.each([false, true])("has exact gradients, inverse %s", (inverse) => {
    expectLayerGradients(
      start(inverse),
      ["input", ...Object.keys(statistics)].map((key) => `data.${key}`),
    );
  });
});

describe("losses", () => {
  const { mean, auto, sum, none, disabled } = ComputeReduction;
  const { square, abs } = ComputeRegressionLoss;
  const { categorical_cross_entropy: oneHot, sparse_categorical_cross_entropy: sparse } = ComputeClassificationLoss;

  test.each([
    [square, null, [1], [7.5]],
    [square, auto, [1], [7.5]],
    [square, sum, [1], [15]],
    [square, none, [2], [2.5, 12.5]],
    [square, disabled, [2, 2], [1, 4, 9, 16]],
    [abs, mean, [1], [2.5]],
    [abs, disabled, [2, 2], [1, 2, 3, 4]],
  ])("regression, case %#", (loss_type, reduction, shape, loss) => {
    const layer = new ComputeLayerLossRegression({ name, loss_type, reduction });
    const engine = calling(layer, [graded("computed", [0, 2]), graded("expected", [0, 2])]);
    write(variable(engine, "data.computed"), [1, -2, 3, -4]);
    engine.forward("run");
    expect([shapeOf(variable(engine, "l.loss")), numbers(variable(engine, "l.loss"))]).toEqual([shape, loss]);
    expectLayerGradients(engine, ["data.computed", "data.expected"], ["l.loss"]);
  });

  function crossEntropy(
    loss_type: typeof sparse,
    reduction: typeof sum | null,
    from_logits: boolean,
    weighted: boolean,
  ) {
    const settings = { loss_type, reduction, from_logits, has_class_weights: weighted, calculate_probabilities: true };
    const expected = loss_type === sparse ? plain("expected", [1, 0, 1], i64) : graded("expected", [1, 0, 3]);
    const data = [
      graded("computed", [1, 0, 3]),
      expected,
      graded("class_weights", [3]),
      ...computed("predicted_classes", "probabilities"),
    ];
    const engine = calling(new ComputeLayerLossClassification({ name, ...settings }), data);
    const probabilities = [0.5, 0.25, 0.25, 0.1, 0.2, 0.7];
    write(variable(engine, "data.computed"), from_logits ? probabilities.map((p) => Math.log(p) + 3) : probabilities);
    write(variable(engine, "data.expected"), loss_type === sparse ? [0, 1] : [1, 0, 0, 0, 1, 0]);
    write(variable(engine, "data.class_weights"), [2, 3, 4]);
    return engine;
  }

  const choices = [false, true].flatMap((logits) => [false, true].map((weighted) => [logits, weighted] as const));

  describe.each([
    ["one-hot", oneHot],
    ["sparse", sparse],
  ])("%s cross-entropy", (_, kind) => {
    test.each(choices)("from logits %s, weighted %s", (logits, weighted) => {
      const rows = [-Math.log(0.5) * (weighted ? 2 : 1), -Math.log(0.2) * (weighted ? 3 : 1)];
      const total = rows[0] + rows[1];
      for (const [reduction, loss] of [
        [null, [total / 2]],
        [sum, [total]],
        [none, rows],
        [disabled, rows],
      ] as const) {
        const engine = crossEntropy(kind, reduction, logits, weighted);
        engine.forward("run");
        expect(numbers(variable(engine, "l.loss"))).toEqual(closeTo(loss));
        expect(numbers(variable(engine, "data.predicted_classes"))).toEqual([0, 2]);
        expect(numbers(variable(engine, "data.probabilities"))).toEqual(closeTo([0.5, 0.25, 0.25, 0.1, 0.2, 0.7]));
        const sources = [
          "data.computed",
          ...(weighted ? ["data.class_weights"] : []),
          ...(kind === oneHot ? ["data.expected"] : []),
        ];
        expectGradients(engine, "run", { sources, results: ["l.loss", "data.probabilities"] });
      }
    });

    test("stays finite for a probability of 0, and for huge logits", () => {
      for (const [logits, scores, loss] of [
        [false, [0, 1, 0, 0, 1, 0], -Math.log(1e-7)],
        [true, [-900, 900, 0, 0, 900, 0], 1800],
      ] as const) {
        const engine = crossEntropy(kind, sum, logits, false);
        write(variable(engine, "data.computed"), scores);
        propagate(engine, "run");
        expect(numbers(variable(engine, "l.loss"))).toEqual(closeTo([loss]));
        expect(numbers(gradient(engine, "data.computed")).every(Number.isFinite)).toBe(true);
      }
    });
  });

  test("a class that is out of range is refused", () => {
    const engine = crossEntropy(sparse, null, true, false);
    write(variable(engine, "data.expected"), [0, 3]);
    expect(() => engine.forward("run")).toThrow(
      "`data.expected` holds the class 3 at row 1, which is out of the range 0..2",
    );
  });
});

test.each([false, true])("Classification has exact gradients, from logits %s", (from_logits) => {
  const layer = new ComputeLayerClassification({ name, calculate_probabilities: true, from_logits });
  const engine = calling(layer, [graded("input", [0, 3]), ...computed("predicted_classes", "probabilities")]);
  expectLayerGradients(engine, ["data.input"], ["data.probabilities"]);
  expect(shapeOf(variable(engine, "data.predicted_classes"))).toEqual([2, 1]);
});

test.each([
  [plain("expected", [0, 1], i64), [1, 1, 0]],
  [plain("expected", [0, 2]), [0, 1, 0.2, 0.8, 1, 0]],
])("Confusion counts at [expected, computed], case %#", (expected, values) => {
  const data = [plain("computed", [0, 1], i64), expected, ...computed("confusion")];
  const engine = calling(new ComputeLayerConfusion({ name, nbClass: 2 }), data, 3);
  write(variable(engine, "data.computed"), [0, 0, 0]);
  write(variable(engine, "data.expected"), values);
  engine.forward("run");
  engine.forward("run");
  expect(numbers(variable(engine, "data.confusion"))).toEqual([2, 0, 4, 0]);
});

describe("LSTM", () => {
  const sizes = { name, type, inputs: 2, outputs: 6, layers: 2, sequences: 3 };
  const sigmoid = (x: number) => 1 / (1 + Math.exp(-x));

  /** One row of a batch, from the definition. Gives the top level's outputs. */
  function byHand(steps: number[][], weights: number[], biases: number[], directions: number): number[][] {
    const units = sizes.outputs / directions;
    function run(inputs: number[][]): number[][] {
      const matrix = weights.splice(0, (inputs[0].length + units) * 4 * units);
      const bias = biases.splice(0, 4 * units);
      let h = new Array(units).fill(0);
      let c = h;
      return inputs.map((x) => {
        const z = bias.map((b, j) => [...x, ...h].reduce((total, v, i) => total + v * matrix[i * 4 * units + j], b));
        c = c.map((old, u) => sigmoid(z[units + u]) * old + sigmoid(z[u]) * Math.tanh(z[2 * units + u]));
        h = c.map((cell, u) => sigmoid(z[3 * units + u]) * Math.tanh(cell));
        return h;
      });
    }
    let level = steps;
    for (let i = 0; i < sizes.layers; i++) {
      const onward = run(level);
      const back = directions === 2 ? run(level.toReversed()).toReversed() : [];
      level = onward.map((h, step) => [...h, ...(back[step] ?? [])]);
    }
    return level;
  }

  test.each([
    [1, f64, 12],
    [2, f64, 12],
    [2, f32, 5],
  ])("follows its definition, case %#", (directions, type, digits) => {
    const engine = calling(
      new ComputeLayerLSTM({ ...sizes, type, bidirectional: directions === 2 }),
      [plain("input", [3, 0, 2], type)],
      4,
    );
    engine.resize(1);
    const [x, weights, biases] = ["data.input", "l.weight", "l.bias"].map((path, seed) =>
      numbers(scatter(variable(engine, path), seed)),
    );
    variable(engine, "l.hx").fill(9);
    engine.forward("run");
    const expected = byHand([x.slice(0, 2), x.slice(2, 4), x.slice(4)], weights, biases, directions);
    expect(numbers(variable(engine, "l.output"))).toEqual(closeTo(expected.flat(), digits));
    const top = directions === 1 ? expected[2] : [...expected[2].slice(0, 3), ...expected[0].slice(3)];
    expect(numbers(variable(engine, "l.hy")).slice(6)).toEqual(closeTo(top, digits));
  });

  test.each([
    { layers: 1, outputs: 3 },
    { outputs: 2, use_bias: false, return_sequences: false },
    { outputs: 4, bidirectional: true },
    { outputs: 2, bidirectional: true, return_sequences: false, sequences: 1 },
  ])("has exact gradients with %j", (settings) => {
    const layer = new ComputeLayerLSTM({ ...sizes, ...settings });
    const engine = calling(layer, [graded("input", [Number(layer.sequences), 0, 2])]);
    expectLayerGradients(
      engine,
      ["data.input", "l.weight", ...(layer.use_bias ? ["l.bias"] : [])],
      ["l.output", "l.hy", "l.cy"],
    );
  });

  test("has exact gradients for first states that the program gives", () => {
    const layer = new ComputeLayerLSTM({ ...sizes, outputs: 4, bidirectional: true, auto_init_states: false });
    const engine = calling(layer, [graded("input", [3, 0, 2]), graded("hx", [4, 0, 2]), graded("cx", [4, 0, 2])]);
    expectLayerGradients(engine, ["data.hx", "data.cx", "l.weight"]);
  });

  test("goes on from pass to pass when its first states are bound to its final ones", () => {
    const whole = calling(
      new ComputeLayerLSTM({ ...sizes, sequences: 2, return_sequences: false }),
      [plain("input", [2, 0, 2])],
      1,
    );
    write(variable(whole, "data.input"), [1, 2, 3, 4]);
    whole.forward("run");

    const layer = new ComputeLayerLSTM({ ...sizes, sequences: 1, return_sequences: false, auto_init_states: false });
    const run = sequence("run", [call(name, { input: ["data", "x"], hx: [name, "hy"], cx: [name, "cy"] })]);
    const stepwise = compiled([customLayer("data", [plain("x", [1, 0, 2])]), layer, run], 1);
    for (const step of [
      [1, 2],
      [3, 4],
    ]) {
      write(variable(stepwise, "data.x"), step);
      stepwise.forward("run");
    }
    expect(numbers(variable(stepwise, "l.output"))).toEqual(closeTo(numbers(variable(whole, "l.output"))));
  });

  test.each([
    [
      { outputs: 5, bidirectional: true },
      [3, 0, 2],
      "in layer `l`: two directions cannot share 5 outputs, an odd number",
    ],
    [{}, [0, 2], "in layer `l`: `data.input` has shape [B,2], but the layer needs [3,B,2]"],
    [{}, [4, 0, 2], "in layer `l`: `data.input` has shape [4,B,2], but the layer needs [3,B,2]"],
    [{ layers: 10 ** 9 }, [3, 0, 2], "in layer `l`: `layers` is 1000000000, but must be from 1 to 1000"],
  ])("refuses %j on %j", (settings, shape, message) => {
    expect(() => calling(new ComputeLayerLSTM({ ...sizes, ...settings }), [plain("input", shape)])).toThrow(message);
  });
});
