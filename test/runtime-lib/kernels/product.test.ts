import { type Rig, rigs, upTo } from "./guarded.ts";

const TRANSPOSES = [
  [false, false],
  [false, true],
  [true, false],
  [true, true],
];

/** A `rows × columns` matrix with `padding` elements between its rows, and none after the last. */
function layout(rows: number, columns: number, padding: number) {
  const stride = columns + padding;
  return { stride, length: rows * columns === 0 ? 0 : rows * stride - padding };
}

function check(rig: Rig, m: number, n: number, k: number, { alpha = 1, beta = 0, padding = 0 } = {}) {
  for (const [aTransposed, bTransposed] of TRANSPOSES) {
    const aLayout = aTransposed ? layout(k, m, padding) : layout(m, k, padding);
    const bLayout = bTransposed ? layout(n, k, padding) : layout(k, n, padding);
    const cLayout = layout(m, n, padding);
    const a = rig.numbers(aLayout.length, 1);
    const b = rig.numbers(bLayout.length, 2);
    const c = beta === 0 ? new Array(cLayout.length).fill(Number.NaN) : rig.numbers(cLayout.length, 3);

    const expected = [...c];
    for (let i = 0; i < m; i++) {
      for (let j = 0; j < n; j++) {
        let sum = 0;
        for (let d = 0; d < k; d++) {
          const left = aTransposed ? a[d * aLayout.stride + i] : a[i * aLayout.stride + d];
          sum += left * (bTransposed ? b[j * bLayout.stride + d] : b[d * bLayout.stride + j]);
        }
        const at = i * cLayout.stride + j;
        expected[at] = alpha * sum + (beta === 0 ? 0 : beta * c[at]);
      }
    }

    const { after } = rig.run([a, b, c], (A, B, C) =>
      rig.kernels.matrixProduct(
        m,
        n,
        k,
        alpha,
        A,
        aLayout.stride,
        aTransposed,
        B,
        bLayout.stride,
        bTransposed,
        beta,
        C,
        cLayout.stride,
      ),
    );
    rig.expectClose(after[2], expected, `${m}×${n}×${k} ${aTransposed} ${bTransposed}`, { ulps: 4 + k });
    rig.expectClose([...after[0], ...after[1]], [...a, ...b], "the operands", { ulps: 0 });
  }
}

describe.each(rigs)("the matrix product in %s", (_, rig) => {
  test("matches the scalar one at every size up to past two tiles", () => {
    for (const m of upTo(11)) {
      for (const n of upTo(17)) {
        for (const k of [0, 1, 2, 3, 4, 9]) check(rig, m, n, k);
      }
    }
  });

  test("applies alpha and beta, and leaves alone what lies between rows", () => {
    for (const m of [1, 2, 5, 8]) {
      for (const n of [1, 3, 8, 11]) {
        for (const k of upTo(9)) check(rig, m, n, k, { alpha: -0.5, beta: 2, padding: 3 });
      }
    }
  });

  test("crosses the borders of its cache blocks", () => {
    check(rig, 1033, 3, 2, { beta: 0.5 });
    check(rig, 3, 517, 2, { beta: 0.5 });
    check(rig, 516, 97, 19);
    check(rig, 6, 9, 1027, { beta: 0.5 });
  });
});
