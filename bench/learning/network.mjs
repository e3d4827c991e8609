// One step of Adam on the cross-entropy of a network with one hidden ReLU layer, from a batch in an ordinary array.

import { getHeapSpaceStatistics } from "node:v8";
import "@tensorflow/tfjs-backend-wasm";
import * as tf from "@tensorflow/tfjs-core";
// The gradients of the core operations come with this package.
import "@tensorflow/tfjs-layers";
import {
  ComputeActivationRelu,
  ComputeEngine,
  ComputeOptimizerAdam,
} from "../../lib/runtime-lib/libraries/compute.gen.js";
import { TensorType } from "../../lib/runtime-lib/libraries/core.gen.js";
import { ClassificationNetwork } from "../../lib/runtime-lib/libraries/nn.gen.js";
import { assertClose, numbers, tensorOf } from "./data.mjs";

/** The contenders add Adam's epsilon at different points, so it is too small to matter. */
const EPSILON = 1e-12;

export async function trainingSteps({ sizes: [inputs, hidden, classes], batch }) {
  const x = tensorOf(TensorType.f32, [batch, inputs], numbers(batch * inputs));
  const y = tensorOf(
    TensorType.i32,
    [batch, 1],
    numbers(batch).map((share) => Math.floor(share * 1e6) % classes),
  );

  const network = ClassificationNetwork.new(inputs, classes, TensorType.f32, false, 0, 1, false, true, false);
  network.addDenseLayer(hidden, true, new ComputeActivationRelu({}), null);
  network.addLinearLayer(classes, true, null);
  network.setOptimizer(new ComputeOptimizerAdam({ smooth_epsilon: EPSILON }));
  const engine = ComputeEngine.new();
  network.initWithBatch(null, engine, null, batch);
  const withoutInput = () => network.train(engine);

  function ours() {
    network.getInput(engine).fill(x);
    network.getTarget(engine).fill(y);
    return withoutInput().elements[0];
  }

  const theirs = await peerStep(engine, x, y, classes);
  assertClose("the first losses", [ours(), ours(), ours()], [theirs(), theirs(), theirs()], 1e-4);
  return { ours, theirs, withoutInput };
}

/** Starts from the engine's weights. */
async function peerStep(engine, x, y, classes) {
  if (!(await tf.setBackend("wasm"))) throw new Error("TensorFlow.js has no WebAssembly back end");
  const [w0, b0, w1, b1] = ["layer_0", "layer_1"]
    .flatMap((layer) => [engine.getVar(layer, "weight"), engine.getVar(layer, "bias")])
    .map(({ elements, lengths }) => tf.variable(tf.tensor(elements.slice(), [...lengths])));
  const optimizer = tf.train.adam(0.001, 0.9, 0.999, EPSILON);
  return () =>
    tf.tidy(() => {
      const input = tf.tensor(x.elements, [...x.lengths]);
      const target = tf.oneHot(tf.tensor1d(y.elements, "int32"), classes);
      const scores = () => tf.add(tf.matMul(tf.relu(tf.add(tf.matMul(input, w0), b0)), w1), b1);
      return optimizer.minimize(() => tf.losses.softmaxCrossEntropy(target, scores()), true).dataSync()[0];
    });
}

/** The growth of the young generation, where every small object starts, less that of the measuring itself. */
export function bytesPerCall(work) {
  const used = () => getHeapSpaceStatistics().find((space) => space.space_name === "new_space").space_used_size;

  function growth(calls) {
    const samples = Array.from({ length: 9 }, () => {
      const before = used();
      for (let call = 0; call < calls; call++) work();
      return used() - before;
    });
    // The median leaves out a sample in which the garbage was collected.
    return samples.sort((a, b) => a - b)[4];
  }

  // Until V8 has optimized a loop, it keeps its floats in boxes.
  growth(150);
  return Math.max(growth(50) - growth(0), 0) / 50;
}
