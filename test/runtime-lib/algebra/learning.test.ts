// Learning from GCL, with the graph between one run and the next.

import fs from "node:fs";
import path from "node:path";
import { compiled, ROOT } from "../../support/project.ts";

describe("the forecast example", () => {
  const app = compiled(fs.readFileSync(path.join(ROOT, "fixtures/forecast/project.gcl"), "utf8"));

  test("beats the day before on unseen weeks, and predicts from its stored model in a later run", async () => {
    expect(await app.lines("simulate")).toEqual(["1344 readings"]);
    const [network, naive] = (await app.lines("train")).slice(1).map((line) => Number(/([\d.]+) kW$/.exec(line)![1]));
    expect(network).toBeLessThan(0.9 * naive);
    const [, load] = /^(\d+) kW at 2025-03-03T05:00:00Z$/.exec((await app.lines("predict"))[0])!;
    // The daily pattern alone gives 352 kW at that hour.
    expect(Math.abs(Number(load) - 352)).toBeLessThan(50);
  });
});

describe("the guide's examples", () => {
  const guide = fs.readFileSync(path.join(ROOT, "docs/learning.md"), "utf8");
  const examples = Array.from(guide.matchAll(/```gcl\n@library\("algebra"\);(.*?)```/gs), ([, source]) => source);
  const app = compiled(`@library("algebra");${examples.join("")}`);

  test("print what their comments say", async () => {
    const printed = [];
    for (const run of ["train", "predict", "cluster", "minimize"]) printed.push(...(await app.lines(run)));
    expect(printed).toEqual(Array.from(guide.matchAll(/println.*; \/\/ (.*)/g), ([, value]) => value));
  });
});

describe("a program", () => {
  const app = compiled(`
    @library("algebra");

    var network: node<RegressionNetwork?>;
    var state: node<ComputeState?>;
    var weights: node<Tensor?>;
    var anything: node<any?>;
    var batches: nodeList<Tensor>;
    var clustering: node<KmeansResult?>;

    type Homemade extends ComputeOperation {}

    fn describe() {
      network.set(RegressionNetwork::new(1, 1, TensorType::f64, false, 0, null));
      state.set(ComputeState {});
    }

    fn extend() {
      network->addLSTMLayer(2, 1, 3, true, false, false, null);
      network->addDenseLayer(1, true, ComputeActivationLeakyRelu {}, null);
      network->setOptimizer(ComputeOptimizerNadam { learning_rate: 0.1 });
    }

    fn trained(from: ComputeState?, steps: int): ComputeEngine {
      var engine = ComputeEngine {};
      network->initWithBatch(null, engine, from, 2);
      network->getInput(engine).fill([1, 2, 3, 4, 5, 6]);
      network->getTarget(engine).fill([1, -1]);
      for (var i = 0; i < steps; i++) {
        network->train(engine);
      }
      return engine;
    }

    fn begin() {
      var engine = trained(null, 3);
      engine.saveState(state.resolve()!!);
      var view = engine.getVar("layer_1", ComputeLayerDense::var_bias_name)!!;
      view.fill(4.0);
      weights.set(view);
      view.fill(5.0);
    }

    fn resume() {
      println(trained(*state, 4).saveStateString() == trained(null, 7).saveStateString());
      println("\${network->inputs_sequences} \${weights->sum()}");
    }

    fn refusals() {
      try { anything.set(ComputeEngine {}); } catch (e) { println(e.message); }
      var layer = ComputeLayerCustom { name: "l", vars: [], ops: [Homemade {}] };
      try { ComputeEngine {}.compile(ComputeModel { layers: [layer] }, 1); } catch (e) { println(e.message); }
    }

    fn column(values: Array): Tensor {
      var rows = Tensor::wrap_1d(TensorType::f64, values);
      rows.reshape([values.size(), 1]);
      return rows;
    }

    fn cluster() {
      batches.add(column([100, 0, 200]));
      batches.add(column([]));
      batches.add(column([2, 202, 102, 101]));
      var meta = Kmeans::meta_meta_learning(batches, 9, 0.7, 12, 4, 1, false, null, null, false);
      clustering.set(meta.bestResult);
      println(Kmeans::meta_learning(batches, 3, 12, 4, 1, true, null, null, false).metaRoundsLoss.size());
    }

    fn assign() {
      var result = clustering.resolve()!!;
      println("\${result.loss} \${result.assignment!!.sum()} \${result.roundsLoss.size()} \${result.clusterInterDistances}");
      println(Kmeans::cluster(Kmeans::getInferenceEngine(result, 4, false), column([160])).get([0]));
      batches.add(Tensor::wrap_1d(TensorType::f64, [1, 2]));
      try { Kmeans::meta_learning(batches, 2, 1, 1, 1, false, null, null, false); } catch (e) { println(e.message); }
    }
  `);

  test("changes a stored network and state in place, and resumes training exactly", async () => {
    for (const run of ["describe", "extend", "begin"]) await app.lines(run);
    expect(await app.lines("resume")).toEqual(["true", "3 4.0"]);
  });

  test("can neither store an engine nor add operations of its own", async () => {
    expect(await app.lines("refusals")).toEqual([
      expect.stringContaining("ComputeEngine"),
      "in layer `l`: `Homemade` is not one of the library's types, so an engine cannot use it",
    ]);
  });

  test("clusters mini-batches in the graph, and uses the stored result", async () => {
    expect(await app.lines("cluster")).toEqual(["12"]);
    expect(await app.lines("assign")).toEqual([
      "6.0 7.0 3 null",
      "2",
      "k-means needs the shape [rows,1], and a tensor has [2]",
    ]);
  });
});
