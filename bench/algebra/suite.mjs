// The kernels and the algebra library against JavaScript's numeric packages, all on one thread. NumPy, where it is
// installed, shows what native code with wider vectors can do.

import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { KernelMemory } from "../../lib/runtime-lib/kernels/index.js";
import { Tensor, TensorType } from "../../lib/runtime-lib/libraries/core.gen.js";
import { GaussianND } from "../../lib/runtime-lib/libraries/ml.gen.js";
import { FFT } from "../../lib/runtime-lib/libraries/transforms.gen.js";
import { buildProject, runProcess, timeFunctions, timeProcesses } from "../harness/index.mjs";

const require = createRequire(import.meta.url);

function random(Elements, length) {
  return new Elements(length).map(() => Math.random() - 0.5);
}

/** A time means nothing unless both sides computed the same thing. */
function checkSame(ours, theirs, tolerance) {
  const same = ours.length === theirs.length && ours.every((x, i) => Math.abs(x - theirs[i]) <= tolerance);
  if (!same) throw new Error("gclc and its peer disagree");
}

function* besideNumPy(name, ours, job, size) {
  const script = fileURLToPath(new URL("numpy_times.py", import.meta.url));
  try {
    runProcess({ command: "python3", args: ["-c", "import numpy"] });
  } catch {
    return;
  }
  const env = { OPENBLAS_NUM_THREADS: "1", OMP_NUM_THREADS: "1", MKL_NUM_THREADS: "1" };
  const { stdout } = runProcess({ command: "python3", args: [script, job, String(size)], env });
  yield { name, ours, peer: "NumPy", theirs: Number(stdout) };
}

/** Two square matrices and their product in the kernels' memory, as a ComputeEngine holds them. */
function kernelProduct(type, n) {
  const Elements = type === "f32" ? Float32Array : Float64Array;
  const bytes = n * n * Elements.BYTES_PER_ELEMENT;
  const memory = new KernelMemory(3 * bytes);
  const [a, b, c] = [0, 1, 2].map((i) => new Elements(memory.buffer, memory.start + i * bytes, n * n));
  a.set(random(Elements, n * n));
  b.set(random(Elements, n * n));
  const run = () =>
    memory[type].matrixProduct(n, n, n, 1, a.byteOffset, n, false, b.byteOffset, n, false, 0, c.byteOffset, n);
  return { a, b, c, run };
}

async function* singleProduct(name) {
  const tf = require("@tensorflow/tfjs-core");
  require("@tensorflow/tfjs-backend-wasm").setThreadsCount(1);
  if (!(await tf.setBackend("wasm"))) throw new Error("TensorFlow.js has no WebAssembly back end");
  const { a, b, c, run } = kernelProduct("f32", 512);
  const [left, right] = [a, b].map((data) => tf.tensor2d(data.slice(), [512, 512]));
  // The peer packs a right operand once and keeps it, where the kernel packs both every time.
  const same = () => tf.matMul(left, right).dispose();
  const fresh = () => tf.tidy(() => tf.matMul(left, tf.tensor2d(b, [512, 512])).dispose());
  const times = await timeFunctions({ ours: run, same, fresh }, { repeats: 100 });
  checkSame(c, tf.matMul(left, right).dataSync(), 1e-4);
  yield { name, ours: times.ours, peer: "TensorFlow.js, same operands", theirs: times.same, faster: 2 };
  yield { name, ours: times.ours, peer: "TensorFlow.js, a new right operand", theirs: times.fresh };
  yield* besideNumPy(name, times.ours, "f32", 512);
}

async function* doubleProduct(name) {
  const [ndarray, gemm] = [require("ndarray"), require("ndarray-gemm")];
  const { a, b, c, run } = kernelProduct("f64", 512);
  const [left, right, result] = [a, b, c].map((data) => ndarray(data.slice(), [512, 512]));
  const times = await timeFunctions({ ours: run, theirs: () => gemm(result, left, right) }, { repeats: 5, warmUps: 1 });
  checkSame(c, result.data, 1e-12);
  yield { name, ...times, peer: "ndarray-gemm", faster: 15 };
  yield* besideNumPy(name, times.ours, "f64", 512);
}

async function* largeProduct(name, type) {
  const [large, small] = [kernelProduct(type, 2048), kernelProduct(type, 512)];
  const sameWork = () => {
    for (let i = 0; i < 64; i++) small.run();
  };
  const times = await timeFunctions({ ours: large.run, theirs: sameWork }, { repeats: 3, warmUps: 0 });
  yield { name, ...times, peer: "64 of 512 × 512", within: 1.25 };
  yield* besideNumPy(name, times.ours, type, 2048);
}

async function* fourier(name) {
  const n = 65_536;
  const signal = random(Float64Array, 2 * n);
  const [fft, time, frequency] = [FFT.new(n, false), Tensor.wrap(TensorType.c128, [n], signal), Tensor.new()];
  const [peer, bins] = [new (require("fft.js"))(n), new Float64Array(2 * n)];
  const times = await timeFunctions(
    { ours: () => fft.transform(time, frequency), theirs: () => peer.transform(bins, signal) },
    { repeats: 100 },
  );
  checkSame(frequency.elements, bins, 1e-9);
  yield { name, ...times, peer: "fft.js", faster: 1.5 };
  yield* besideNumPy(name, times.ours, "fft", n);
}

async function* covariance(name) {
  const peer = require("ml-matrix");
  const [rows, columns] = [100_000, 64];
  const data = random(Float64Array, rows * columns);
  const [tensor, matrix] = [
    Tensor.wrap(TensorType.f64, [rows, columns], data),
    peer.Matrix.from1DArray(rows, columns, data),
  ];
  const results = {};
  const ours = () => {
    const profile = GaussianND.new();
    profile.learn(tensor);
    results.ours = profile.covariance().elements;
  };
  const theirs = () => {
    results.theirs = peer.covariance(matrix).to1DArray();
  };
  const times = await timeFunctions({ ours, theirs }, { repeats: 3, warmUps: 0 });
  checkSame(results.ours, results.theirs, 1e-12);
  yield { name, ...times, peer: "ml-matrix", faster: 5 };
  yield* besideNumPy(name, times.ours, "covariance", rows);
}

function* temporaries(name) {
  const { folder, bundle } = buildProject(new URL("project", import.meta.url));
  const making = (count) => ({ args: [bundle, "run", "temporaries", String(count)], cwd: folder });
  const { many, few } = timeProcesses({ many: making(1_000_000), few: making(200_000) }, { repeats: 1 });
  yield { name, unit: "MB", ours: many.peakMb, peer: "a fifth as many", theirs: few.peakMb, within: 1.25 };
}

const COMPARISONS = {
  "512 × 512 product, f32": singleProduct,
  "512 × 512 product, f64": doubleProduct,
  "2048 × 2048 product, f32": (name) => largeProduct(name, "f32"),
  "2048 × 2048 product, f64": (name) => largeProduct(name, "f64"),
  "FFT of 65,536 points": fourier,
  "covariance of 100,000 × 64": covariance,
  "memory for a million temporary tensors": temporaries,
};

export default async function* ({ wanted }) {
  for (const [name, compare] of Object.entries(COMPARISONS)) {
    if (wanted(name)) yield* compare(name);
  }
}
