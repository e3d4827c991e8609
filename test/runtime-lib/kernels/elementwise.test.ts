import type { Kernels } from "../../../runtime-lib/kernels/index.ts";
import { rigs, upTo } from "./guarded.ts";

type Call = (k: Kernels, n: number, a: number, b: number, y: number) => void;
/** One element of the result, from the two inputs' and from what the result held before. */
type Reference = (a: number, b: number, y: number) => number;

const sigmoid = (x: number) => (x < 0 ? Math.exp(x) / (1 + Math.exp(x)) : 1 / (1 + Math.exp(-x)));
const softplus = (x: number) => Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x)));
const elu = (x: number) => (x > 0 ? 1.5 * x : 2 * Math.expm1(0.5 * x));
const gradient = (slope: (x: number) => number) => (x: number, dy: number, dx: number) => dx + dy * slope(x);

const SLOPES = {
  sin: Math.cos,
  cos: (x: number) => -Math.sin(x),
  tan: (x: number) => 1 / Math.cos(x) ** 2,
  asin: (x: number) => 1 / Math.sqrt((1 - x) * (1 + x)),
  acos: (x: number) => -1 / Math.sqrt((1 - x) * (1 + x)),
  atan: (x: number) => 1 / (1 + x * x),
  sinh: Math.cosh,
  cosh: Math.sinh,
  asinh: (x: number) => 1 / Math.hypot(x, 1),
  acosh: (x: number) => (x < 1 ? Number.NaN : 1 / Math.sqrt((x - 1) * (x + 1))),
  atanh: (x: number) => 1 / ((1 - x) * (1 + x)),
};
const TRIGONOMETRIC = Object.keys(SLOPES) as (keyof typeof SLOPES)[];
const POWERS = [0, 1, 2, 3, 7, -1, -2, 0.5, -0.5, 2.5, 1 / 3, 0.999, 1.7, -2.3];

const KERNELS: [string, Call, Reference][] = [
  ["fill", (k, n, _a, _b, y) => k.fill(n, 2.5, y), () => 2.5],
  ["copy", (k, n, a, _, y) => k.copy(n, a, y), (a) => a],
  ["sumOf", (k, n, a, b, y) => k.sumOf(n, a, b, y), (a, b) => a + b],
  ["differenceOf", (k, n, a, b, y) => k.differenceOf(n, a, b, y), (a, b) => a - b],
  ["productOf", (k, n, a, b, y) => k.productOf(n, a, b, y), (a, b) => a * b],
  ["quotientOf", (k, n, a, b, y) => k.quotientOf(n, a, b, y), (a, b) => a / b],
  ["scale", (k, n, a, _, y) => k.scale(n, a, y, 3), (a) => 3 * a],
  ["scale in place", (k, n, _a, _b, y) => k.scale(n, y, y, 3), (_a, _b, y) => 3 * y],
  ["affine", (k, n, a, _, y) => k.affine(n, a, y, 3, -1), (a) => 3 * a - 1],
  ["addScaled", (k, n, a, _, y) => k.addScaled(n, a, y, -2), (a, _, y) => y - 2 * a],
  ["addProduct", (k, n, a, b, y) => k.addProduct(n, a, b, y, -2), (a, b, y) => y - 2 * a * b],
  ["addQuotient", (k, n, a, b, y) => k.addQuotient(n, a, b, y, -2), (a, b, y) => y - (2 * a) / b],
  ["absolute", (k, n, a, _, y) => k.absolute(n, a, y), Math.abs],
  ["sign", (k, n, a, _, y) => k.sign(n, a, y), Math.sign],
  ["squareRoot", (k, n, a, _, y) => k.squareRoot(n, a, y), Math.sqrt],
  ["exp", (k, n, a, _, y) => k.exp(n, a, y), Math.exp],
  ["log", (k, n, a, _, y) => k.log(n, a, y), Math.log],
  ["relu", (k, n, a, _, y) => k.relu(n, a, y, 0, 0, Infinity), (x) => Math.max(x, 0)],
  ["leaky relu", (k, n, a, _, y) => k.relu(n, a, y, 0.25, 1, 2), (x) => (x > 1 ? Math.min(x, 2) : (x - 1) / 4)],
  [
    "reluBackward",
    (k, n, x, dy, dx) => k.reluBackward(n, x, dy, dx, 0.25, 1, 2),
    gradient((x) => (x > 1 ? Number(x < 2) : 0.25)),
  ],
  ["clip", (k, n, a, _, y) => k.clip(n, a, y, 0.25, 0.5, 0, 1), (x) => Math.min(Math.max(x / 4 + 0.5, 0), 1)],
  [
    "clipBackward",
    (k, n, x, dy, dx) => k.clipBackward(n, x, dy, dx, 0.25, 0.5, 0, 1),
    gradient((x) => (Math.abs(x) <= 2 ? 0.25 : 0)),
  ],
  ["elu", (k, n, a, _, y) => k.elu(n, a, y, 1.5, 2, 0.5), elu],
  [
    "eluBackward",
    (k, n, x, dy, dx) => k.eluBackward(n, x, dy, dx, 1.5, 2, 0.5),
    gradient((x) => (x > 0 ? 1.5 : Math.exp(x / 2))),
  ],
  ["sigmoid", (k, n, a, _, y) => k.sigmoid(n, a, y), sigmoid],
  ["sigmoidBackward", (k, n, y, dy, dx) => k.sigmoidBackward(n, y, dy, dx), gradient((y) => y * (1 - y))],
  ["tanh", (k, n, a, _, y) => k.tanh(n, a, y, 2, 0.5), (x) => 2 * Math.tanh(x / 2)],
  [
    "tanhBackward",
    (k, n, y, dy, dx) => k.tanhBackward(n, y, dy, dx, 2, 0.25),
    gradient((y) => 0.5 * (1 - (y / 2) ** 2)),
  ],
  ["softplus", (k, n, a, _, y) => k.softplus(n, a, y), softplus],
  ["softplusBackward", (k, n, x, dy, dx) => k.softplusBackward(n, x, dy, dx), gradient(sigmoid)],
  ["softsign", (k, n, a, _, y) => k.softsign(n, a, y), (x) => x / (1 + Math.abs(x))],
  ["softsignBackward", (k, n, x, dy, dx) => k.softsignBackward(n, x, dy, dx), gradient((x) => (1 + Math.abs(x)) ** -2)],
  ...TRIGONOMETRIC.flatMap((name): [string, Call, Reference][] => [
    [name, (k, n, a, _, y) => k[name](n, a, y), Math[name]],
    [`${name}Backward`, (k, n, x, dy, dx) => k[`${name}Backward`](n, x, dy, dx), gradient(SLOPES[name])],
  ]),
  ...[0, 3, -0.5, 1.7].flatMap((p): [string, Call, Reference][] => [
    [`raise to ${p}`, (k, n, a, _, y) => k.raise(n, a, y, p), (x) => x ** p],
    [`raiseBackward of ${p}`, (k, n, x, dy, dx) => k.raiseBackward(n, x, dy, dx, p), gradient((x) => p * x ** (p - 1))],
  ]),
];

const TRANSCENDENTAL = ["exp", "log", "elu", "sigmoid", "tanh", "softplus", ...TRIGONOMETRIC];

describe.each(rigs)("in %s", (_, rig) => {
  test.each(KERNELS)("%s matches the scalar formula at every size", (name, call, reference) => {
    for (const n of upTo(18)) {
      const [a, b, y] = [1, 2, 3].map((seed) => rig.numbers(n, seed, 3));
      const { after } = rig.run([a, b, y], (...addresses) =>
        call(rig.kernels, n, addresses[0], addresses[1], addresses[2]),
      );
      const expected = a.map((_, i) => reference(a[i], b[i], y[i]));
      rig.expectClose(after.flat(), [...a, ...b, ...expected], `${name} of ${n}`);
    }
  });

  test("rotate turns both of its operands", () => {
    for (const n of upTo(18)) {
      const [x, y] = [1, 2].map((seed) => rig.numbers(n, seed));
      const { after } = rig.run([x, y], (X, Y) => rig.kernels.rotate(n, X, Y, 0.6, 0.8));
      const expected = [...x.map((_, i) => 0.6 * x[i] - 0.8 * y[i]), ...x.map((_, i) => 0.8 * x[i] + 0.6 * y[i])];
      rig.expectClose(after.flat(), expected, `size ${n}`);
    }
  });

  test.each(KERNELS.filter(([name]) => TRANSCENDENTAL.includes(name)))(
    "%s is within 4 units in the last place over its whole range",
    (name, call, reference) => {
      const special = [0, -0, 1, -1, Infinity, -Infinity, Number.NaN, 88.7, 89.4, 709.7, 710.4, -87, -708];
      const ranges = [1e-310, 1e-40, 1e-9, 0.5, 2, 20, 100, 750, 6000, 1e6, 1e10, 1e30, 1e300];
      const x = [...special.map(rig.round), ...ranges.flatMap((range) => rig.numbers(500, 4, range))];
      const { after } = rig.run([x, x], (a, y) => call(rig.kernels, x.length, a, a, y));
      const expected = x.map((value) => reference(value, 0, 0));
      rig.expectClose(after[1], expected, name, { ulps: 4, floor: rig.leastNormal });
    },
  );

  test("sines and cosines keep their digits next to their zeros", () => {
    const x = upTo(3000).flatMap((i) => [i, 211 * i].map((quarters) => rig.round((quarters * Math.PI) / 2)));
    for (const name of ["sin", "cos"] as const) {
      const { after } = rig.run([x, x], (a, y) => rig.kernels[name](x.length, a, y));
      rig.expectClose(after[1], x.map(Math[name]), name, { ulps: 4, floor: 0 });
    }
  });

  test.each(POWERS)("the power %d is within 4 units in the last place, and NaN outside its domain", (power) => {
    const ranges = [1e-310, 1e-40, 1e-5, 2, 100, 1e5, 1e30, 1e300].filter(
      (range) => Math.abs(power) <= 1 || Math.abs(Math.log10(range)) <= 5,
    );
    const x = [0, 1, -1, Infinity, Number.NaN, ...ranges.flatMap((range) => rig.numbers(300, 5, range))].filter(
      (value) => value !== -Infinity && !Object.is(value, -0),
    );
    const { after } = rig.run([x, x], (a, y) => rig.kernels.raise(x.length, a, y, power));
    const expected = x.map((value) => value ** power);
    rig.expectClose(after[1], expected, "raise", { ulps: 4, floor: rig.leastNormal });
  });

  test.each([
    [3, [3, -5, 0.5], [27, -125, 0.125]],
    [1.5, [9, 0, 16], [27, 0, 64]],
    [-2, [-4, 0, Infinity], [1 / 16, Infinity, 0]],
    [Infinity, [0.99, 1.01, -2], [0, Infinity, Infinity]],
    [Number.NaN, [2], [Number.NaN]],
  ])("the power %d of %j is exact", (power, x, expected) => {
    expect(rig.run([x, x], (a, y) => rig.kernels.raise(x.length, a, y, power)).after[1]).toEqual(expected);
  });
});
