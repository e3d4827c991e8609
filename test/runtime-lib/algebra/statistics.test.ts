import { algebraProgram } from "./program.ts";

const app = algebraProgram(
  `
  /// The second column is minus twice the first, and the third is constant.
  fn rows(): Tensor {
    return tensor([3, 3], [1, -2, 0.1, 2, -4, 0.1, 6, -12, 0.1]);
  }

  fn profile(): GaussianND {
    var result = GaussianND {};
    result.learn(rows());
    return result;
  }

  fn analysis(): PCA {
    var pca = PCA {};
    pca.learn(profile().correlation()!!, profile().avg()!!, profile().std()!!, null);
    return pca;
  }

  fn statistics() {
    var p = GaussianND::new();
    p.learn(tensor([0, 5], []));
    println("\${p.dimensions()} \${p.total} \${p.covariance()}");
    var ints = Tensor::wrap_1d(TensorType::i64, [1, 10]);
    ints.reshape([1, 2]);
    p.learn(ints);
    show(p.std());
    var earlier = p.clone();
    p.learn(tensor([2, 2], [3, 10, 5, 4]));
    for (_, t in [p.min, p.max(), p.sum, p.sum_square, p.avg(), p.covariance(), p.correlation()]) {
      show(t);
    }
    show(p.crop(1, 1).covariance());
    println("\${earlier.total()} \${p.total}");
    p.clear();
    p.learn(rows());
    println(p.dimensions());
  }

  fn scalings() {
    var probe = tensor([1, 3], [11, -2, 7]);
    show(profile().min_max_scaling(probe));
    show(profile().inverse_min_max_scaling(tensor([1, 3], [2, 1, 5])));
    show(profile().inverse_standard_scaling(profile().standard_scaling(probe)));
    show(probe);
    show(profile().standard_scaling(tensor([0, 3], [])));
  }

  fn components() {
    var pca = analysis();
    show(pca.eigen_values);
    show(pca.dim_info());
    println("\${pca.threshold} \${pca.best_dimension} \${pca.get_dimension(0.0)} \${pca.get_dimension(1.0)}");
    pca.set_dimension(1);
    show(pca.space);
    show(pca.transform(rows()));
    show(pca.inverse_transform(pca.transform(rows())));
    pca.learn(tensor([1, 1], [0]), vector([5]), vector([0]), 0.5);
    println("\${pca.selected_dimension} \${pca.space} \${pca.best_dimension}");
  }

  fn solutions() {
    show(Solver::solve(tensor([3, 2], [1, 0, 1, 1, 1, 2]), vector([1, 3, 8])));
    show(Solver::solve(tensor([1, 2], [3, 4]), tensor([1, 2], [25, 50])));
  }

  fn heat() {
    var map = HeatMapProfile::new(2, 3);
    map.add(1, 2);
    map.add(1, 2);
    map.add(0, 0);
    println("\${map.counts} \${map.counts_max} \${map.counts_sum}");
  }

  fn comfort() {
    println(tidy(utci(20.0, 3.0, 20.0, 50.0)));
    println(utci(20.0, 10.0, 20.0, 50.0) < utci(20.0, 3.0, 20.0, 50.0));
    println(utci(20.0, 3.0, 50.0, 50.0) > utci(20.0, 3.0, 20.0, 50.0));
  }
  `,
  [
    ["profile().learn(tensor([1, 2], [1, 2]))", "`input` has the shape [1,2], where [rows,3] is needed"],
    ["GaussianND {}.learn(vector([1]))", "`input` has the shape [1], where [rows,n] with n from 1 is needed"],
    ["GaussianND {}.learn(Tensor {})", "`input` has the shape [], where [rows,n] with n from 1 is needed"],
    ["profile().learn(rows().to_complex_tensor())", "`input` must have real elements, not `c128`"],
    ["GaussianND {}.standard_scaling(rows())", "call `learn` first"],
    [
      "Json<GaussianND> {}.parse(Json::to_string(profile())).learn(rows())",
      "a `GaussianND` from JSON or a literal lacks the covariances: keep it in the graph or in a GCB file",
    ],
    ["profile().crop(1, 3)", "`to` must be from 1 to 2, not 3"],
    ["PCA {}.set_dimension(1)", "call `learn` first"],
    ["analysis().transform(rows())", "call `set_dimension` first"],
    ["analysis().set_dimension(0)", "`dimension` must be from 1 to 3, not 0"],
    ["analysis().get_dimension(1.5)", "`threshold` must be from 0 to 1, not 1.5"],
    [
      "PCA {}.learn(tensor([1, 2], [1, 0]), vector([0]), vector([1]), null)",
      "`correlation` has the shape [1,2], where a square is needed",
    ],
    [
      "PCA {}.learn(tensor([1, 1], [NaN]), vector([0]), vector([1]), null)",
      "`correlation` must be finite, but its element 0 is NaN",
    ],
    ["Solver::solve(rows(), vector([1, 2]))", "`Y` has the shape [2], where [3] or [3,k] is needed"],
    ["Solver::solve(tensor([0, 2], []), vector([]))", "`X` has the shape [0,2], where one with a row is needed"],
    ["HeatMapProfile::new(2, 2).add(2, 0)", "row 2 is out of bounds for size 2"],
  ],
);

test("a profile adds up batches of any real type", async () => {
  expect(await app.lines("statistics")).toEqual([
    "0 null null",
    "2: 0.0 0.0",
    "2: 1.0 4.0",
    "2: 5.0 10.0",
    "2: 9.0 24.0",
    "2: 35.0 216.0",
    "2: 3.0 8.0",
    "2x2: 4.0 -6.0 -6.0 12.0",
    "2x2: 1.0 -0.866025 -0.866025 1.0",
    "1x1: 12.0",
    "1 3",
    "3",
  ]);
});

test("scaling is not clipped, and a constant column comes back as its constant", async () => {
  expect(await app.lines("scalings")).toEqual([
    "1x3: 2.0 1.0 0.0",
    "1x3: 11.0 -2.0 0.1",
    "1x3: 11.0 -2.0 0.1",
    "1x3: 11.0 -2.0 7.0",
    "0x3:",
  ]);
});

test("rows on a line have one component, which rebuilds them", async () => {
  expect(await app.lines("components")).toEqual([
    "3: 2.0 0.0 0.0",
    "4: 0.0 1.0 1.0 1.0",
    "0.95 1 1 1",
    "1x3: 0.707107 -0.707107 0.0",
    "3x1: -1.069045 -0.534522 1.603567",
    "3x3: 1.0 -2.0 0.1 2.0 -4.0 0.1 6.0 -12.0 0.1",
    "null null 1",
  ]);
});

test("the solver fits tall systems and takes the shortest solution of wide ones", async () => {
  expect(await app.lines("solutions")).toEqual(["2: 0.5 3.5", "2x2: 3.0 6.0 4.0 8.0"]);
});

test("a heat map counts", async () => {
  expect(await app.lines("heat")).toEqual(["Table{[1,0,0],[0,0,2]} 2 3"]);
});

test("wind cools and sunshine warms", async () => {
  const [index, ...comparisons] = await app.lines("comfort");
  expect(Number(index)).toBeCloseTo(16.24224, 5);
  expect(comparisons).toEqual(["true", "true"]);
});
