// The seeded generator behind `Random`: xoshiro128**, started by SplitMix64.
//
// Programs rely on a seed giving one sequence in every release, so nothing here may change what it draws.
import { add, type int, sub, wrapToInt } from "../../values/int.ts";

const WORD = 2 ** 32;

export class Generator {
  /** Advances `state`, four words that are not all zero, in place. */
  constructor(readonly state: Uint32Array) {}

  /** Without a seed, a new sequence each time. */
  static from(seed: int | null): Generator {
    if (seed === null) return new Generator(Uint32Array.from({ length: 4 }, () => 1 + Math.random() * (WORD - 1)));
    const [first, second] = [splitMix(BigInt(seed), 1n), splitMix(BigInt(seed), 2n)];
    const words = [first, first >> 32n, second, second >> 32n];
    return new Generator(Uint32Array.from(words, (word) => Number(BigInt.asUintN(32, word))));
  }

  /** 32 random bits, unsigned. */
  word(): number {
    const { state } = this;
    const result = Math.imul(rotate(Math.imul(state[1], 5), 7), 9) >>> 0;
    const shifted = state[1] << 9;
    state[2] ^= state[0];
    state[3] ^= state[1];
    state[1] ^= state[2];
    state[0] ^= state[3];
    state[2] ^= shifted;
    state[3] = rotate(state[3], 11);
    return result;
  }

  /** In `[0, 1[`, with 53 random bits. */
  fraction(): number {
    return ((this.word() >>> 5) * 2 ** 26 + (this.word() >>> 6)) / 2 ** 53;
  }

  /** A whole number in `[0, count[`, for a count from 1 to 2^32. */
  below(count: number): number {
    if (count <= 1) return 0;
    // Drawing just enough bits, and again when they are too many, favours no result.
    const surplus = Math.clz32(count - 1);
    for (;;) {
      const drawn = this.word() >>> surplus;
      if (drawn < count) return drawn;
    }
  }

  /** An int in `[min, max[`; `min` if there is none. */
  int(min: int, max: int): int {
    if (max <= min) return min;
    const count = sub(max, min);
    if (typeof count === "number" && count > 0 && count <= WORD) return add(min, this.below(count));
    return wrapToInt(BigInt(min) + this.wideBelow(BigInt(max) - BigInt(min)));
  }

  /** A float in `[min, max[`, whose ends are finite; `min` if there is none. */
  float(min: number, max: number): number {
    if (!(min < max)) return min;
    const width = max - min;
    for (;;) {
      const share = this.fraction();
      const drawn = Number.isFinite(width) ? min + width * share : min * (1 - share) + max * share;
      // Rounding can land on `max`.
      if (drawn < max) return drawn;
    }
  }

  /** From the standard normal law, by Marsaglia's polar method. */
  normal(): number {
    for (;;) {
      const x = 2 * this.fraction() - 1;
      const y = 2 * this.fraction() - 1;
      const square = x * x + y * y;
      if (square > 0 && square < 1) return x * Math.sqrt((-2 * Math.log(square)) / square);
    }
  }

  private wideBelow(count: bigint): bigint {
    const surplus = BigInt(64 - (count - 1n).toString(2).length);
    for (;;) {
      const drawn = ((BigInt(this.word()) << 32n) | BigInt(this.word())) >> surplus;
      if (drawn < count) return drawn;
    }
  }
}

function rotate(word: number, bits: number): number {
  return (word << bits) | (word >>> (32 - bits));
}

/** SplitMix64's output number `round`. Its mixing is a bijection, so two rounds are never both zero. */
function splitMix(seed: bigint, round: bigint): bigint {
  let mixed = BigInt.asUintN(64, seed + round * 0x9e3779b97f4a7c15n);
  mixed = BigInt.asUintN(64, (mixed ^ (mixed >> 30n)) * 0xbf58476d1ce4e5b9n);
  mixed = BigInt.asUintN(64, (mixed ^ (mixed >> 27n)) * 0x94d049bb133111ebn);
  return mixed ^ (mixed >> 31n);
}
