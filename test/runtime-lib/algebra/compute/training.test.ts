// Initializers and optimizers.

import * as initializers from "../../../../runtime-lib/algebra/compute/model/initializers.ts";
import * as optimizers from "../../../../runtime-lib/algebra/compute/model/optimizers.ts";
import { ComputeOperationMul } from "../../../../runtime-lib/algebra/compute/operations/arithmetic.ts";
import {
  call,
  closeTo,
  compiled,
  computed,
  customLayer,
  f32,
  f64,
  gradient,
  numbers,
  plain,
  propagate,
  scatter,
  sequence,
  trainable,
  variable,
  write,
} from "./models.ts";

const INITIALIZERS = { ...initializers };
const OPTIMIZERS = { ...optimizers };

describe("initializers", () => {
  const [rows, columns] = [150, 50];

  function drawn(name: string | null, fields = {}, shape = [rows, columns], seed = 1): number[] {
    const init = name === null ? null : new INITIALIZERS[`ComputeInitializer${name}`](fields);
    const engine = compiled([customLayer("l", [trainable("w", shape, { init })])]);
    engine.setSeed(seed);
    engine.initialize();
    return numbers(variable(engine, "l.w"));
  }

  const [byInputs, byOutputs, byBoth] = [1 / rows, 1 / columns, 2 / (rows + columns)];

  test.each([
    ["NormalIn", byInputs, false],
    ["NormalOut", byOutputs, false],
    ["NormalAvg", byBoth, false],
    ["Xavier", byBoth, false],
    ["Relu", 2 * byInputs, false],
    ["UniformIn", byInputs, true],
    ["LeCunUniform", byInputs, true],
    ["UniformOut", byOutputs, true],
    ["UniformAvg", byBoth, true],
    ["XavierUniform", byBoth, true],
    ["GlorotUniform", byBoth, true],
    [null, byBoth, true],
    ["ReluUniform", 2 * byInputs, true],
    ["SigmoidUniform", 16 * byBoth, true],
    ["Pytorch", byInputs / 3, true],
    ["LSTM", byOutputs / 3, true],
  ])("%s has the variance %d", (name, variance, isUniform) => {
    const values = drawn(name).map((value) => value / Math.sqrt(variance));
    const mean = (power: number) => values.reduce((sum, value) => sum + value ** power, 0) / values.length;
    expect([mean(1), mean(2)]).toEqual(closeTo([0, 1], 1));
    expect(values.every((value) => Math.abs(value) <= Math.sqrt(3))).toBe(isUniform);
  });

  test("the others take their values from their fields", () => {
    expect(drawn("None", {}, [2])).toEqual([0, 0]);
    expect(drawn("Constant", { value: 1.5 }, [2])).toEqual([1.5, 1.5]);
    expect(drawn("Identity", {}, [3, 2])).toEqual([1, 0, 0, 1, 0, 0]);
    const uniform = drawn("Uniform", { min: 2, max: 5 });
    expect([Math.min(...uniform), Math.max(...uniform)]).toEqual(closeTo([2, 5], 2));
    const sorted = drawn("Normal", { avg: 10, std: 0.5 }).sort((a, b) => a - b);
    expect([0.5, 0.841].map((share) => sorted[Math.floor(share * sorted.length)])).toEqual(closeTo([10, 10.5], 1));
  });

  test("a seed always gives the same numbers", () => {
    expect(drawn("Xavier", {}, [4], 7)).toEqual(drawn("Xavier", {}, [4], 7));
    expect(drawn("Xavier", {}, [4], 7)).not.toEqual(drawn("Xavier", {}, [4], 8));
  });
});

/** The gradient of `w` is whatever `x` holds. */
function start(optimizer: object | null, penalty = {}, type = f64) {
  const vars = [trainable("w", [5], { type, ...penalty }), plain("x", [5], type), ...computed("loss")];
  const layer = customLayer("l", vars, [new ComputeOperationMul({ input: "w", input2: "x", output: "loss" })]);
  return compiled([layer, sequence("fit", [call("l", {})], optimizer as never)]);
}

const [r, rho, b1, b2, e] = [0.1, 0.7, 0.8, 0.9, 0.01];
const SETTINGS = {
  learning_rate: r,
  decay_rate: rho,
  beta1: b1,
  beta2: b2,
  smooth_epsilon: e,
  initial_accumulator: 0.3,
  lambda1: 0.2,
  lambda2: 0.4,
  beta: 0.5,
};

/** The next weight, from the published rules. `s` is one element's memory. */
const RULES: Record<string, (w: number, g: number, s: { a: number; b: number }, t: number) => number> = {
  Sgd: (w, g) => w - r * g,
  Momentum(w, g, s) {
    s.a = rho * s.a + g;
    return w - r * s.a;
  },
  Nesterov(w, g, s) {
    s.a = rho * s.a + g;
    return w - r * (g + rho * s.a);
  },
  AdaGrad(w, g, s) {
    s.a += g * g;
    return w - (r * g) / (Math.sqrt(0.3 + s.a) + e);
  },
  RmsProp(w, g, s) {
    s.a = rho * s.a + (1 - rho) * g * g;
    return w - (r * g) / (Math.sqrt(s.a) + e);
  },
  AdaDelta(w, g, s) {
    s.a = rho * s.a + (1 - rho) * g * g;
    const change = (g * Math.sqrt(s.b + e)) / Math.sqrt(s.a + e);
    s.b = rho * s.b + (1 - rho) * change * change;
    return w - r * change;
  },
  Adam(w, g, s, t) {
    s.a = b1 * s.a + (1 - b1) * g;
    s.b = b2 * s.b + (1 - b2) * g * g;
    return w - (((r * Math.sqrt(1 - b2 ** t)) / (1 - b1 ** t)) * s.a) / (Math.sqrt(s.b) + e);
  },
  AdaMax(w, g, s, t) {
    s.a = b1 * s.a + (1 - b1) * g;
    s.b = Math.max(b2 * s.b, Math.abs(g));
    return w - ((r / (1 - b1 ** t)) * s.a) / (s.b + e);
  },
  Nadam(w, g, s, t) {
    s.a = b1 * s.a + (1 - b1) * g;
    s.b = b2 * s.b + (1 - b2) * g * g;
    const ahead = (b1 * s.a) / (1 - b1 ** (t + 1)) + ((1 - b1) * g) / (1 - b1 ** t);
    return w - (r * ahead) / (Math.sqrt(s.b / (1 - b2 ** t)) + e);
  },
  Ftrl(w, g, s) {
    s.a += g - ((Math.sqrt(s.b + g * g) - Math.sqrt(s.b)) * w) / r;
    s.b += g * g;
    return s.b === 0 ? w : (-Math.sign(s.a) * Math.max(Math.abs(s.a) - 0.2, 0)) / ((0.5 + Math.sqrt(s.b)) / r + 0.4);
  },
};

describe.each(Object.keys(optimizers).map((name) => name.replace("ComputeOptimizer", "")))("%s", (name) => {
  const create = (settings: object) => new OPTIMIZERS[`ComputeOptimizer${name}`](settings);

  test.each([
    [f64, 11],
    [f32, 4],
  ])("follows its rule, case %#", (type, digits) => {
    const engine = start(create(SETTINGS), {}, type);
    let weights = numbers(variable(engine, "l.w"));
    const memories = weights.map(() => ({ a: 0, b: 0 }));
    for (let t = 1; t <= 6; t++) {
      // The last weight never gets a gradient.
      const slopes = numbers(scatter(variable(engine, "l.x"), t)).with(4, 0);
      write(variable(engine, "l.x"), slopes);
      propagate(engine, "fit");
      engine.optimize("fit");
      weights = weights.map((w, i) => RULES[name](w, slopes[i], memories[i], t));
      expect(numbers(variable(engine, "l.w"))).toEqual(closeTo(weights, digits));
    }
  });

  test("has a default rate, for one that is left out or null", () => {
    const weights = [{}, { learning_rate: null }, { learning_rate: name === "Sgd" ? 0.01 : 0.001 }].map((settings) => {
      const engine = start(create(settings));
      variable(engine, "l.x").fill(1);
      propagate(engine, "fit");
      engine.optimize("fit");
      return numbers(variable(engine, "l.w"));
    });
    expect(weights).toEqual([weights[2], weights[2], weights[2]]);
  });

  test("resumes exactly from a state, even between a batch and its step", () => {
    const [first, second] = [start(create({})), start(create({}))];
    function batch(engine: typeof first, seed: number) {
      scatter(variable(engine, "l.x"), seed);
      propagate(engine, "fit");
      if (seed % 2 === 0) engine.optimize("fit");
    }
    for (let seed = 1; seed <= 5; seed++) batch(first, seed);
    batch(second, 99);
    second.loadStateString(first.saveStateString());
    for (let seed = 6; seed <= 10; seed++) for (const engine of [first, second]) batch(engine, seed);
    expect(numbers(variable(second, "l.w"))).toEqual(numbers(variable(first, "l.w")));
    expect(second.getCounters("fit")).toMatchObject({ optimizationSteps: 5, batchNotOptimized: 0 });
  });
});

test("a step takes the mean gradient of the waiting batches, plus the penalties", () => {
  const engine = start(new optimizers.ComputeOptimizerSgd({ learning_rate: 1 }), { l1: 0.5, l2: 0.25 });
  write(variable(engine, "l.w"), [2, -2, 0, 0, 0]);
  for (const slope of [1, 3]) {
    variable(engine, "l.x").fill(slope);
    propagate(engine, "fit");
  }
  expect(engine.getCounters("fit")).toMatchObject({ optimizationSteps: 0, batchNotOptimized: 2 });
  engine.optimize("fit");
  engine.optimize("fit");
  engine.endEpoch("fit");
  expect(numbers(variable(engine, "l.w"))).toEqual([-1.5, -2.5, -2, -2, -2]);
  expect(numbers(gradient(engine, "l.w"))).toEqual([0, 0, 0, 0, 0]);
  expect(engine.getCounters("fit")).toMatchObject({ epoch: 1, optimizationSteps: 1, batchNotOptimized: 0 });
});

test.each(["fit", "l"])("without an optimizer, `%s` gets Adam, whose memory `initialize` clears", (name) => {
  const engine = start(null);
  for (const slope of [5, -5]) {
    engine.initialize();
    variable(engine, "l.w").fill(0);
    variable(engine, "l.x").fill(slope);
    propagate(engine, name);
    engine.optimize(name);
    expect(numbers(variable(engine, "l.w"))[0]).toBeCloseTo(-0.001 * Math.sign(slope), 8);
  }
});

test.each([
  [
    "Sgd",
    { learning_rate: -1 },
    "`learning_rate` of a `ComputeOptimizerSgd` is -1, but must be finite and not negative",
  ],
  ["Adam", { beta2: 1 }, "`beta2` of a `ComputeOptimizerAdam` is 1, but must be at least 0 and less than 1"],
  ["Ftrl", { learning_rate: 0 }, "is a divisor, so it cannot be 0"],
])("%s refuses %j", (name, settings, message) => {
  expect(() => start(new OPTIMIZERS[`ComputeOptimizer${name}`](settings))).toThrow(message);
});
