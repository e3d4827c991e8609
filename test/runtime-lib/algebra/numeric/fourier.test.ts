import fc from "fast-check";
import { fourierPlan, nextFastSize } from "../../../../runtime-lib/algebra/numeric/fourier.ts";
import { largestGap, noise, SEEDED } from "./matrices.ts";

function transform(x: Float64Array, inverse = false) {
  const result = new Float64Array(x.length);
  fourierPlan(x.length / 2).transform(x, result, inverse);
  return result;
}

function binByDefinition(x: Float64Array, k: number) {
  const n = x.length / 2;
  let [re, im] = [0, 0];
  for (let j = 0; j < n; j++) {
    const angle = (-2 * Math.PI * ((j * k) % n)) / n;
    re += x[2 * j] * Math.cos(angle) - x[2 * j + 1] * Math.sin(angle);
    im += x[2 * j] * Math.sin(angle) + x[2 * j + 1] * Math.cos(angle);
  }
  return [re, im];
}

const energy = (x: Float64Array) => x.reduce((sum, part) => sum + part * part, 0);
const signals = fc.tuple(fc.integer({ min: 1, max: 3000 }), fc.nat()).map(([n, seed]) => noise(2 * n, seed));

test("every size up to 130 matches the definition", () => {
  for (let n = 1; n <= 130; n++) {
    const x = noise(2 * n, n);
    const expected = Array.from({ length: n }, (_, k) => binByDefinition(x, k)).flat();
    expect(largestGap(transform(x), expected)).toBeLessThan(1e-13);
  }
});

test.each([65_536, 54_000, 100_003])("so do the bins of size %d", (n) => {
  const x = noise(2 * n, 1);
  const bins = transform(x);
  for (const k of [0, 1, 12_345, n - 1]) {
    expect(largestGap(bins.subarray(2 * k, 2 * k + 2), binByDefinition(x, k))).toBeLessThan(1e-10);
  }
});

test("the inverse transform gives the signal back", () => {
  fc.assert(
    fc.property(signals, (x) => largestGap(transform(transform(x), true), x) < 1e-14),
    SEEDED,
  );
});

test("energy is the same in both domains (Parseval)", () => {
  fc.assert(
    fc.property(signals, (x) => Math.abs(energy(transform(x)) / (x.length / 2) / energy(x) - 1) < 1e-13),
    SEEDED,
  );
});

test("the next fast size is the least with no prime factor over 5", () => {
  const isFast = (n: number): boolean => n === 1 || [2, 3, 5].some((p) => n % p === 0 && isFast(n / p));
  for (let n = -1, expected = 1; n < 2000; n++) {
    while (expected < n || !isFast(expected)) expected++;
    expect(nextFastSize(n)).toBe(expected);
  }
});
