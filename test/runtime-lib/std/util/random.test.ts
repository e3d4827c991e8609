import fc from "fast-check";
import { Random, Uuid } from "../../../../runtime-lib/libraries/util.gen.ts";
import { Generator } from "../../../../runtime-lib/std/util/generator.ts";
import { shareBelow } from "../../../../runtime-lib/std/util/normal-law.ts";
import { clone } from "../../../../runtime-lib/values/clone.ts";
import { INT_MAX, INT_MIN, wrapToInt } from "../../../../runtime-lib/values/int.ts";
import { seeded, sum } from "./definitions.ts";

const draws = (count, draw) => Array.from({ length: count }, () => draw());

/** Pearson's statistic for 16 equally likely cells. One fair sample in ten million passes 63. */
function unevenness(shares) {
  const counts = Array(16).fill(0);
  for (const share of shares) counts[Math.floor(share * 16)]++;
  const expected = shares.length / 16;
  return sum(counts.map((count) => (count - expected) ** 2 / expected));
}

test.each([
  [0, [3737715805, 2584255861, 2876756834, 3286328325]],
  [42, [1776835114, 4165204688, 17111135, 2317295270]],
  [-1, [477689756, 2493998634, 555695776, 607808419]],
])("seed %d gives the words of xoshiro128** after SplitMix64", (seed, words) => {
  const generator = Generator.from(seed);
  expect(draws(4, () => generator.word())).toEqual(words);
});

test("what a seed draws never changes", () => {
  const random = new Random({ seed: 42 });
  const drawn = [random.uniform(0, 1000), random.uniform(INT_MIN, INT_MAX), random.uniformf(0, 1), random.normal(0, 1)];
  expect([...drawn, random.char().text, random.uuid()].join(" ")).toBe(
    "423 8666045879268218975 0.5395373526966847 2.4877760363243824 v bc7a4de1-4493-4982-8e49-369c871358fb",
  );
});

test.each([0, 1, INT_MIN])("seed %d draws evenly, and neighbours are unrelated", (seed) => {
  const random = new Random({ seed });
  const laws = [
    () => random.uniformf(0, 1),
    () => random.uniform(0, 48) / 48,
    () => random.uniform(0, 3 * 2 ** 30) / (3 * 2 ** 30),
    () => Number(BigInt(random.uniform(INT_MIN, 2n ** 62n)) - INT_MIN) / (3 * 2 ** 62),
    () => shareBelow(random.normal(0, 1)),
    () => (random.uniform(0, 4) * 4 + random.uniform(0, 4)) / 16,
  ];
  for (const law of laws) expect(unevenness(draws(5000, law))).toBeLessThan(63);
});

test("the first draws of successive seeds are even too", () => {
  expect(unevenness(Array.from({ length: 3000 }, (_, seed) => Generator.from(seed).fraction()))).toBeLessThan(63);
});

test("a draw is at least min and below max, or min if the range is empty", () => {
  const random = new Random({ seed: 5 });
  const int = fc.oneof(fc.bigInt(INT_MIN, INT_MAX).map(wrapToInt), fc.integer({ min: -2, max: 2 }));
  const float = fc.double({ noNaN: true, noDefaultInfinity: true });
  const fits = (drawn, min, max) => (min < max ? drawn >= min && drawn < max : drawn === min);
  fc.assert(
    fc.property(int, int, float, float, (min, max, low, high) => {
      const drawn = random.uniform(min, max);
      return fits(drawn, min, max) && drawn === wrapToInt(BigInt(drawn)) && fits(random.uniformf(low, high), low, high);
    }),
    { ...seeded, numRuns: 2000 },
  );
  expect(draws(50, () => random.uniformf(1, 1 + Number.EPSILON))).toEqual(Array(50).fill(1));
  expect(() => random.uniformf(0, Infinity)).toThrow("needs finite bounds");
});

test("assigning the seed restarts the sequence, and a clone goes on with it", () => {
  const random = new Random({ seed: 3 });
  const first = random.uuid();
  expect(clone(random).uuid()).toBe(random.uuid());
  random.seed = 3;
  expect(random.uuid()).toBe(first);
  expect(Random.new().uuid()).not.toBe(Random.new().uuid());
});

test("identifiers carry their version, and those of version 7 the time, in order", () => {
  const form = (version) =>
    new RegExp(`^[0-9a-f]{8}-[0-9a-f]{4}-${version}[0-9a-f]{3}-[89ab][0-9a-f]{3}-[0-9a-f]{12}$`);
  const random = new Random({ seed: 1 });
  const plain = draws(200, () => [Uuid.v4(), random.uuid()]).flat();
  const timed = draws(2000, () => [Uuid.v7(), random.uuid_v7()]).flat();
  expect([...plain.filter((id) => !form(4).test(id)), ...timed.filter((id) => !form(7).test(id))]).toEqual([]);
  expect(timed).toEqual([...new Set(timed)].sort());
  expect(Math.abs(Number.parseInt(timed[0].replace("-", "").slice(0, 12), 16) - Date.now())).toBeLessThan(60_000);
});
