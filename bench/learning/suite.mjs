// The library is called as a compiled program calls it. Each pair of contenders must agree before it is timed.

import { timeFunctions } from "../harness/index.mjs";
import { kmeansRounds } from "./kmeans.mjs";
import { bytesPerCall, trainingSteps } from "./network.mjs";

export default async function* ({ wanted }) {
  const step = "training step, 784-128-10, f32, batch 128";
  const allocation = "bytes allocated by a training step";
  if (wanted(step) || wanted(allocation)) {
    const { ours, theirs, withoutInput } = await trainingSteps({ sizes: [784, 128, 10], batch: 128 });
    const best = await timeFunctions({ ours, theirs }, { calls: 10 });
    yield { name: step, ...best, peer: "TensorFlow.js, WebAssembly", faster: 2 };
    yield { name: allocation, ours: bytesPerCall(withoutInput), unit: "B", atMost: 0 };
  }
  const round = "k-means round, 100,000 × 16, k = 16";
  if (wanted(round)) {
    const best = await timeFunctions(kmeansRounds({ rows: 100_000, features: 16, k: 16 }), { repeats: 15 });
    yield { name: round, ...best, peer: "ml-kmeans", faster: 5 };
  }
}
