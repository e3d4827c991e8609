import "../../../../runtime-lib/libraries/ml.gen.ts";
import "../../../../runtime-lib/libraries/nn.gen.ts";
import { ComputeActivationTanh } from "../../../../runtime-lib/algebra/compute/layers/activations.ts";
import {
  ComputeClassificationLoss,
  ComputeReduction,
  ComputeRegressionLoss,
} from "../../../../runtime-lib/algebra/compute/model/choices.gen.ts";
import { ComputeInitializerConstant } from "../../../../runtime-lib/algebra/compute/model/initializers.ts";
import { ComputeOptimizerAdam } from "../../../../runtime-lib/algebra/compute/model/optimizers.ts";
import { ComputeState } from "../../../../runtime-lib/algebra/compute/state.ts";
import { GaussianND } from "../../../../runtime-lib/algebra/ml/gaussian-nd.ts";
import { PCA } from "../../../../runtime-lib/algebra/ml/pca.ts";
import { AutoEncoderNetwork } from "../../../../runtime-lib/algebra/nn/autoencoder.ts";
import { ClassificationNetwork } from "../../../../runtime-lib/algebra/nn/classification.ts";
import type { NeuralNetwork } from "../../../../runtime-lib/algebra/nn/network.ts";
import { RegressionNetwork } from "../../../../runtime-lib/algebra/nn/regression.ts";
import { InitializerConfig, PostProcessType, PreProcessType } from "../../../../runtime-lib/algebra/nn/settings.gen.ts";
import { clone } from "../../../../runtime-lib/values/clone.ts";
import {
  ComputeEngine,
  closeTo,
  f32,
  f64,
  i32,
  i64,
  ints,
  numbers,
  scatter,
  shapeOf,
  Tensor,
  tensorOf,
  variable,
  write,
} from "../compute/models.ts";

const tanh = () => new ComputeActivationTanh({});
const random = (shape: number[], seed: number, low = -1, high = 1) =>
  scatter(Tensor.zeros(f64, shape), seed, low, high);
const meanSquare = (a: Tensor, b: Tensor) =>
  numbers(a).reduce((sum, x, i) => sum + (x - Number(b.elements[i])) ** 2, 0) / a.size();

function profileOf(rows: Tensor): GaussianND {
  const profile = GaussianND.new();
  profile.learn(rows);
  return profile;
}

function regression(inputs = 2, outputs = 1, fixedBatch = 0): RegressionNetwork {
  return RegressionNetwork.new(inputs, outputs, f64, false, fixedBatch, 1);
}

function started(network: NeuralNetwork, batch: number): ComputeEngine {
  const engine = ComputeEngine.new();
  network.initWithBatch(null, engine, null, batch);
  return engine;
}

function fitted(network: NeuralNetwork, x: Tensor, y: Tensor, steps: number): ComputeEngine {
  network.setOptimizer(new ComputeOptimizerAdam({ learning_rate: 0.02 }));
  const engine = started(network, x.lengths[x.dim() - 2]);
  network.getInput(engine).fill(x);
  network.getTarget(engine).fill(y);
  for (let step = 0; step < steps; step++) network.train(engine);
  return engine;
}

function stateOf(engine: ComputeEngine): ComputeState {
  const state = ComputeState.new();
  engine.saveState(state);
  return state;
}

describe("regression", () => {
  test("takes its loss in scaled units, and gives results and the display loss in real ones", () => {
    const [x, y] = [tensorOf([2, 2], [10, 1, 30, 1]), tensorOf([2, 1], [100, 500])];
    const network = regression();
    const profile = profileOf(x);
    network.setPreProcess(PreProcessType.min_max_scaling, profile);
    profile.clear();
    network.setPostProcess(PostProcessType.min_max_scaling, profileOf(y));
    network.addLinearLayer(
      1,
      false,
      new InitializerConfig({ weight_initializer: new ComputeInitializerConstant({ value: 0.5 }) }),
    );
    network.setLoss(ComputeRegressionLoss.abs, ComputeReduction.none);
    const engine = started(network, 2);
    const prediction = network.getPrediction(engine);
    network.getInput(engine).fill(x);
    network.getTarget(engine).fill(y);
    expect(numbers(network.train(engine))).toEqual([0, 0.5]);
    expect(numbers(prediction)).toEqual([100, 300]);
    expect(numbers(network.getDisplayLoss(engine))).toEqual([0, 200]);
  });

  test("feeds its first layer a PCA's dimension, even one that is set after the layers", () => {
    const x = random([20, 4], 1);
    const profile = profileOf(x);
    const pca = PCA.new();
    pca.learn(profile.correlation()!, profile.avg()!, profile.std()!, null);
    const network = regression(4);
    network.addLinearLayer(1, true, null);
    network.setPreProcess(PreProcessType.pca_scaling, pca);
    expect(() => network.build(true)).toThrow("call `set_dimension` on it first");
    pca.set_dimension(2);
    network.setPreProcess(PreProcessType.pca_scaling, pca);
    const engine = started(network, 20);
    network.predict(engine, x);
    expect(numbers(variable(engine, "layer_0.input"))).toEqual(closeTo(numbers(pca.transform(x))));
  });

  test("a stacked bidirectional LSTM learns to reverse sequences that it has not seen", () => {
    const reversed = (x: Tensor) =>
      tensorOf(
        shapeOf(x),
        [3, 2, 1, 0].flatMap((step) => numbers(x).slice(64 * step, 64 * (step + 1))),
      );
    const network = RegressionNetwork.new(1, 1, f32, false, 0, 1);
    network.addDenseLayer(4, true, tanh(), null);
    network.addLSTMLayer(16, 2, 4, true, true, true, null);
    network.addLinearLayer(1, true, null);
    expect([network.inputs_sequences, network.outputs_sequences]).toEqual([4, 4]);
    const [seen, unseen] = [random([4, 64, 1], 1), random([4, 64, 1], 2)];
    const engine = fitted(network, seen, reversed(seen), 400);
    // Predicting 0 would leave a third.
    expect(meanSquare(network.predict(engine, unseen), reversed(unseen))).toBeLessThan(0.03);
  });

  test("an input resizes the engine, and one that does not fit changes nothing", () => {
    const network = regression();
    network.addLinearLayer(1, true, null);
    const engine = started(network, 4);
    expect(shapeOf(network.predict(engine, tensorOf([3, 2], [1, 2, 3, 4, 5, 6], i32)))).toEqual([3, 1]);
    for (const shape of [[5, 2], [0, 2], [2, 3], [2], [1, 1, 2]]) {
      const message = `the input has shape [${shape}], but needs [B,2], with a batch size B of 1 to 4`;
      expect(() => network.predict(engine, Tensor.zeros(f64, shape))).toThrow(message);
    }
    expect(numbers(network.getInput(engine))).toEqual([1, 2, 3, 4, 5, 6]);
  });

  test("a fixed batch size wins over the one that is asked for", () => {
    const network = regression(2, 1, 3);
    network.addLinearLayer(1, true, null);
    const engine = ComputeEngine.new();
    expect([network.initWithBatch(null, engine, null, 8), network.initWithMemory(null, engine, null, 1e6)]).toEqual([
      3, 3,
    ]);
    expect(() => network.predict(engine, Tensor.zeros(f64, [2, 2]))).toThrow(
      "the input has shape [2,2], but needs [3,2]",
    );
    expect(() => network.initWithMemory(null, engine, null, 100)).toThrow(
      "at its fixed batch size, and the capacity is 100",
    );
  });

  test("`initWithMemory` gives the batch size that fits", () => {
    const network = regression();
    network.addLinearLayer(1, true, null);
    const engine = ComputeEngine.new();
    const batch = network.initWithMemory(null, engine, null, 100_000);
    expect(shapeOf(network.getInput(engine))).toEqual([batch, 2]);
    expect(engine.memorySize()).toBeGreaterThan(98_000);
    expect(engine.memorySize()).toBeLessThanOrEqual(100_000);
  });

  test("an engine for prediction gives the trained results, and refuses to learn", () => {
    const network = regression();
    network.addDenseLayer(1, true, tanh(), null);
    const x = random([4, 2], 1);
    const trained = fitted(network, x, random([4, 1], 2), 5);
    const engine = ComputeEngine.new();
    network.initForPrediction(null, engine, stateOf(trained), 9);
    expect(numbers(network.predict(engine, x))).toEqual(numbers(network.predict(trained, x)));
    expect(() => network.getTarget(engine)).toThrow("was built for prediction only");
    expect(() => network.train(engine)).toThrow("forward only");

    const other = regression(3);
    other.addLinearLayer(1, true, null);
    expect(() => other.initWithBatch(null, engine, stateOf(trained), 2)).toThrow("the state is from another model");
    expect(numbers(network.getPrediction(engine))).toEqual(numbers(network.getPrediction(trained)));
  });

  test("a seed fixes the first weights, and a null one is drawn", () => {
    function weights(seed: number | null): number[] {
      const network = RegressionNetwork.new(2, 1, f64, true, null, seed);
      network.addLinearLayer(1, true, null);
      return numbers(variable(started(network, 1), "layer_0.weight"));
    }
    expect(weights(5)).toEqual(weights(5));
    expect(weights(null)).not.toEqual(weights(null));
  });
});

describe("describing", () => {
  test.each([
    [() => regression(0), "Inputs or outputs can't be negative"],
    [() => regression().addLinearLayer(-1, true, null), "Inputs or outputs can't be negative"],
    [() => RegressionNetwork.new(1, 1, i64, null, null, null), "Tensor Type not currently supported"],
    [() => regression().build(true), "NN should contain at least 1 layer"],
    [() => regression().addFilterLayer(1, ints([1])), "the mask has 1 entries for 2 inputs"],
    [() => regression().addFilterLayer(1, ints([1, 1])), "the mask keeps 2 inputs for 1 outputs"],
    [
      () => regression().setPreProcess(PreProcessType.pca_scaling, GaussianND.new()),
      "`pca_scaling` needs a `PCA`, not `GaussianND`",
    ],
    [
      () => regression().setPostProcess(PostProcessType.standard_scaling, null),
      "`standard_scaling` needs a `GaussianND`, not `null`",
    ],
  ])("refuses case %#", (action, message) => {
    expect(action).toThrow(message);
  });

  test("`checkConfiguration` lists all that `build` would refuse", () => {
    const network = regression();
    network.addLSTMLayer(1, 1, 4, true, false, false, null);
    expect([network.checkConfiguration(), network.outputs_sequences]).toEqual([null, 0]);
    network.addLSTMLayer(3, 1, 4, true, true, true, null);
    network.setPreProcess(PreProcessType.standard_scaling, profileOf(random([3, 5], 1)));
    network.setPostProcess(PostProcessType.standard_scaling, GaussianND.new());
    expect([...network.checkConfiguration()!]).toEqual([
      "Last layer has different number of outputs than declared",
      "the `GaussianND` that scales the inputs has the shape [5], and the network has 2 inputs",
      "the `GaussianND` that scales the outputs is empty: call `learn` on it first",
      "in layer `layer_1`: it takes sequences of 4, but the layers before give no sequence",
      "in layer `layer_1`: two directions cannot share 3 outputs, an odd number",
    ]);
  });
});

describe("classification", () => {
  function classifier({ type = f64, probabilities = true, weighted = false } = {}): ClassificationNetwork {
    const network = ClassificationNetwork.new(2, 2, type, false, 0, 1, probabilities, true, weighted);
    network.addDenseLayer(8, true, tanh(), null);
    network.addLinearLayer(2, true, null);
    return network;
  }

  const quadrants = (x: Tensor) => numbers(x).flatMap((a, i, all) => (i % 2 === 0 ? [Number(a * all[i + 1] > 0)] : []));

  test.each([
    [f32, null, i32],
    [f64, ComputeClassificationLoss.sparse_categorical_cross_entropy, i64],
    [f64, ComputeClassificationLoss.categorical_cross_entropy, f64],
  ])("learns what no line separates, case %#", (type, loss, targetType) => {
    const network = classifier({ type });
    network.setLoss(loss, null);
    const targets = (x: Tensor) =>
      targetType === f64
        ? tensorOf(
            [200, 2],
            quadrants(x).flatMap((c) => [1 - c, c]),
          )
        : tensorOf([200, 1], quadrants(x));
    const [seen, unseen] = [random([200, 2], 1), random([200, 2], 2)];
    const engine = fitted(network, seen, targets(seen), 300);
    expect([network.getTarget(engine).type(), network.getConfusion(engine).sum()]).toEqual([targetType, 300 * 200]);
    network.resetConfusion(engine);
    network.predict(engine, unseen);
    network.getTarget(engine).fill(targets(unseen));
    network.test(engine);
    const [right0, wrong0, wrong1, right1] = numbers(network.getConfusion(engine));
    expect(right0 + wrong0).toBe(quadrants(unseen).filter((c) => c === 0).length);
    expect([right0 + right1 > 185, right0 + wrong0 + wrong1 + right1]).toEqual([true, 200]);
  });

  test("class weights start as ones, and are part of a state", () => {
    const network = classifier({ weighted: true });
    const engine = started(network, 1);
    const [plainLoss] = numbers(network.validation(engine));
    expect(numbers(network.getClassWeights(engine))).toEqual([1, 1]);
    write(network.getClassWeights(engine), [3, 1]);
    network.initWithBatch(null, engine, stateOf(engine), 1);
    expect(numbers(network.validation(engine))).toEqual(closeTo([3 * plainLoss]));
  });

  test("without probabilities it predicts classes, and what it lacks is refused", () => {
    const network = classifier({ probabilities: false });
    const engine = started(network, 3);
    expect(network.predict(engine)).toBe(network.getPrediction(engine));
    expect(shapeOf(network.getPrediction(engine))).toEqual([3, 1]);
    expect(() => network.getProbability(engine)).toThrow("`calculate_probabilities`");
    expect(() => network.getClassWeights(engine)).toThrow("`has_class_weights`");
    expect(() => network.setPostProcess(PostProcessType.min_max_scaling, GaussianND.new())).toThrow(
      "no post-processing",
    );
  });

  test("metrics are null where they are undefined, and end in their mean", () => {
    const { precision, recall, f1Score } = ClassificationNetwork.getClassificationMetrics(
      tensorOf([3, 3], [3, 1, 0, 0, 0, 0, 1, 0, 0], i64),
    );
    expect([...precision]).toEqual([0.75, 0, null, 0.375]);
    expect([...recall]).toEqual([0.75, null, 0, 0.375]);
    expect([...f1Score]).toEqual([0.75, null, null, 0.75]);
    expect(() => ClassificationNetwork.getClassificationMetrics(Tensor.zeros(i64, [2, 3]))).toThrow("shape [2,3]");
  });

  test("default class weights make up for the counts", () => {
    expect([...ClassificationNetwork.getDefaultClassWeights(ints([1, 0, 4]), false)]).toEqual([5, 0, 1.25]);
    expect([...ClassificationNetwork.getDefaultClassWeights(ints([1, 0, 4]), true)]).toEqual([0.8, 0, 0.2]);
    expect([...ClassificationNetwork.getDefaultClassWeights(ints([0]), true)]).toEqual([0]);
  });
});

describe("an autoencoder", () => {
  const line = (seed: number) =>
    tensorOf(
      [50, 3],
      numbers(random([50], seed)).flatMap((t) => [100 + 10 * t, -5 * t, 2 * t]),
    );

  test("decodes the code that it is given, in real units", () => {
    const [seen, unseen] = [line(1), line(2)];
    const network = AutoEncoderNetwork.new(3, f64, false, 0, 1);
    network.setPreProcess(PreProcessType.standard_scaling, profileOf(seen));
    network.setPostProcess(PostProcessType.standard_scaling, profileOf(seen));
    for (const width of [2, 1, 3]) network.addLinearLayer(width, true, null);
    network.setEncoderLayer(1);
    const engine = fitted(network, seen, seen, 300);
    expect(numbers(network.getDisplayLoss(engine))).toEqual(closeTo([meanSquare(network.getDecoding(engine), seen)]));
    const code = clone(network.encode(engine, unseen));
    expect([shapeOf(code), network.getDecoderInput(engine).sum()]).toEqual([[50, 1], 0]);
    network.encode(engine, seen);
    expect(meanSquare(network.decode(engine, code), unseen)).toBeLessThan(1e-4);
  });

  test("needs a layer on each side of its code", () => {
    const network = AutoEncoderNetwork.new(3, f64, false, 0, 1);
    network.addLinearLayer(3, true, null);
    expect(() => network.build(true)).toThrow("NN should contain at least 1 layer");
    expect(() => network.setEncoderLayer(1)).toThrow("the encoder layer 1 is out of bounds for size 1");
    network.addLinearLayer(3, true, null);
    network.setEncoderLayer(1);
    expect(() => network.build(true)).toThrow("a layer must follow it to decode");
  });
});
