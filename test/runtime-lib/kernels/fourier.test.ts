import { rigs, upTo } from "./guarded.ts";

type Complex = readonly [number, number];

const at = (array: number[], index: number): Complex => [array[2 * index], array[2 * index + 1]];
const plus = ([a, b]: Complex, [c, d]: Complex): Complex => [a + c, b + d];
const times = ([a, b]: Complex, [c, d]: Complex): Complex => [a * c - b * d, a * d + b * c];
const turn = (share: number): Complex => [Math.cos(2 * Math.PI * share), -Math.sin(2 * Math.PI * share)];

/** Each group of `radix` numbers is transformed by the definition, and all but its first result get a twiddle factor. */
function pass(radix: number, count: number, stride: number, x: number[], twiddles: number[]): number[] {
  return upTo(radix * count * stride - 1).flatMap((index) => {
    const [p, j, q] = [Math.floor(index / stride / radix), Math.floor(index / stride) % radix, index % stride];
    const terms = upTo(radix - 1).map((i) =>
      times(at(x, (i * count + p) * stride + q), turn(((i * j) % radix) / radix)),
    );
    const sum = terms.reduce(plus);
    return j === 0 ? sum : times(sum, at(twiddles, (radix - 1) * p + j - 1));
  });
}

describe.each(rigs.filter(([name]) => name.startsWith("f64")))("in %s", (_, rig) => {
  test.each([2, 3, 4, 5] as const)("a pass of radix %d matches the definition at every size", (radix) => {
    for (const count of upTo(5)) {
      for (const stride of upTo(5)) {
        const [x, y] = [1, 2].map((seed) => rig.numbers(2 * radix * count * stride, seed));
        const twiddles = rig.numbers(2 * (radix - 1) * count, 3);
        const { after } = rig.run([x, y, twiddles], (X, Y, W) => rig.fourier[`radix${radix}`](count, stride, X, Y, W));
        const expected = [...x, ...pass(radix, count, stride, x, twiddles), ...twiddles];
        rig.expectClose(after.flat(), expected, `${count}×${stride}`, { ulps: 16 });
      }
    }
  });

  test("products and conjugates match the scalar ones at every size", () => {
    for (const n of upTo(5)) {
      const [x, factors] = [1, 2].map((seed) => rig.numbers(2 * n, seed));
      const { after } = rig.run([x, factors], (X, F) => {
        rig.fourier.multiply(n, X, F);
        rig.fourier.conjugate(n, X, 4);
      });
      const products = upTo(n - 1).map((i) => times(at(x, i), at(factors, i)));
      rig.expectClose(
        after[0],
        products.flatMap(([re, im]) => [re / 4, -im / 4]),
        `size ${n}`,
      );
    }
  });
});
