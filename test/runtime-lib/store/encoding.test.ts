import zlib from "node:zlib";
import fc from "fast-check";
import { ByteReader, ByteWriter } from "../../../runtime-lib/store/encoding/bytes.ts";
import { crc32, seal, unseal } from "../../../runtime-lib/store/encoding/checksum.ts";
import { packNumbers, unpackNumbers } from "../../../runtime-lib/store/encoding/numbers.ts";

const SEEDED = { seed: 1, numRuns: 300 };

function packed(numbers: number[]) {
  const out = new ByteWriter();
  packNumbers(out, Float64Array.from(numbers), numbers.length);
  return out;
}

test("every safe integer survives as a varint", () => {
  fc.assert(
    fc.property(fc.maxSafeInteger(), (value) => {
      const out = new ByteWriter();
      out.signed(value);
      out.varint(Math.abs(value));
      const input = new ByteReader(out.bytes, 0, out.end);
      expect([input.signed(), input.varint(), input.start]).toEqual([value, Math.abs(value), out.end]);
    }),
    SEEDED,
  );
});

test.each([
  ["floats", fc.double()],
  ["integers", fc.maxSafeInteger()],
  ["readings", fc.integer({ min: -9999, max: 9999 }).map((n) => n / 100)],
  ["whole seconds", fc.nat().map((n) => n * 1e6)],
  ["edge cases", fc.constantFrom(0, -0, 1, 0.1, 2 ** 52, -(2 ** 52), 2 ** 53, 1e-10, Number.NaN, Infinity)],
])("a run of %s is unpacked bit for bit", (_, element) => {
  fc.assert(
    fc.property(fc.array(element, { maxLength: 30 }), (numbers) => {
      const out = packed(numbers);
      const input = new ByteReader(out.bytes, 0, out.end);
      expect([...unpackNumbers(input, numbers.length).subarray(0, numbers.length)]).toEqual(numbers);
      expect(input.start).toBe(out.end);
      expect(out.end).toBeLessThanOrEqual(1 + 8 * numbers.length);
    }),
    SEEDED,
  );
});

test("evenly spaced times take no room each, and readings about a byte", () => {
  const thousand = (value: (i: number) => number) => packed(Array.from({ length: 1000 }, (_, i) => value(i))).end;
  expect(thousand((i) => 1.7e15 + i * 60e6)).toBeLessThan(20);
  expect(thousand((i) => Math.round(200 + 50 * Math.sin(i)) / 10)).toBeLessThan(1020);
});

test("a checksum notices any flipped bit, a lost end, and a page under another id", () => {
  const sealed = seal(new ByteWriter(Buffer.from("a page")), 7);
  expect(unseal(sealed, 7)?.toString()).toBe("a page");
  expect(unseal(sealed, 8)).toBeNull();
  expect(unseal(sealed.subarray(0, -1), 7)).toBeNull();
  for (let bit = 0; bit < sealed.length * 8; bit++) {
    const flipped = Uint8Array.from(sealed);
    flipped[bit >> 3] ^= 1 << (bit & 7);
    expect(unseal(flipped, 7)).toBeNull();
  }
});

test("our CRC-32 is zlib's", () => {
  const agree = (bytes: Uint8Array, seed: number) => crc32(bytes, seed) === zlib.crc32(bytes, seed >>> 0);
  fc.assert(fc.property(fc.uint8Array({ minLength: 1, maxLength: 300 }), fc.maxSafeNat(), agree), SEEDED);
});
