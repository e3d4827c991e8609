import { invoke } from "../../dynamic/calls.ts";
import { builtin } from "../../types/builtin.ts";
import { GclArray } from "../../values/array.ts";
import { asFloat, defOf, isInt, toSlot, typeName } from "../../values/cast.ts";
import { type Char, charOf } from "../../values/char.ts";
import { fault } from "../../values/error.ts";
import { box } from "../../values/float.ts";
import { Geo } from "../../values/geo.ts";
import type { int } from "../../values/int.ts";
import { edit } from "../../values/ownership.ts";
import { Tensor } from "../core/tensor.ts";
import type { Gaussian } from "./gaussian.ts";
import { Generator } from "./generator.ts";
import { RandomBase } from "./random.gen.ts";
import { uuidFrom, withTimestamp } from "./uuid.ts";

const LETTER_A = 97;
const LETTERS = 26;

export class Random extends RandomBase {
  declare private givenSeed: int | null;
  #generator: Generator | undefined;

  // Assigning a seed restarts the sequence even if it is the same seed, which only an accessor can notice. A copy
  // goes on where the original was, because constructors assign `state` after `seed`.
  static {
    Object.defineProperty(Random.prototype, "seed", {
      get(this: Random): int | null {
        return this.givenSeed;
      },
      set(this: Random, seed: int | null): void {
        this.givenSeed = seed;
        this.state = null;
      },
    });
  }

  static new(): Random {
    return new Random({});
  }

  setSeed(seed: int): void {
    this.seed = edit(this, seed);
  }

  uniform(min: int, max: int): int {
    return this.$generator().int(min, max);
  }

  uniformf(min: number, max: number): number {
    if (!Number.isFinite(min) || !Number.isFinite(max)) {
      throw fault(`a uniform float needs finite bounds, not ${min} and ${max}`);
    }
    return this.$generator().float(min, max);
  }

  uniformGeo(min: Geo, max: Geo): Geo {
    return new Geo(Number(this.uniform(min.latCell, max.latCell)), Number(this.uniform(min.lngCell, max.lngCell)));
  }

  char(): Char {
    return charOf(LETTER_A + this.$generator().below(LETTERS));
  }

  normal(avg: number, std: number): number {
    return avg + std * this.$generator().normal();
  }

  gaussian(profile: Gaussian): number {
    const { count, average, deviation } = profile.$moments();
    if (count === 0) throw fault("an empty Gaussian has no law to draw from");
    return this.normal(average, deviation);
  }

  uuid(): string {
    const generator = this.$generator();
    return uuidFrom(() => generator.word());
  }

  uuid_v7(): string {
    return withTimestamp(this.uuid());
  }

  fill(target: unknown, nb: int, min: unknown, max: unknown): void {
    if (nb < 0) throw fault(`\`Random::fill\` cannot draw ${nb} values`);
    const put = writerFor(target, nb);
    const whole = isInt(min) && isInt(max);
    for (let i = 0; i < nb; i++) {
      put(whole ? this.uniform(min, max) : box(this.uniformf(asFloat(min)!, asFloat(max)!)));
    }
  }

  /** The generator itself, for draws that follow at once: the graph is told now that its state changes. */
  $generator(): Generator {
    this.$owner?.touch();
    this.state ??= Generator.from(this.seed).state;
    if (this.#generator?.state !== this.state) this.#generator = new Generator(this.state as Uint32Array);
    return this.#generator;
  }
}

/** Takes each next value for `target`, as an `any` holds it. */
function writerFor(target: unknown, count: int): (value: unknown) => void {
  if (target instanceof GclArray) return (value) => target.add(toSlot(target, 0, value));
  if (target instanceof Tensor) return tensorWriter(target, count);
  if (defOf(target) === builtin.nodeList.def) return (value) => invoke(target, "add", [value]);
  throw fault(`\`Random::fill\` takes an Array, a nodeList or a Tensor, not a \`${typeName(target)}\``);
}

function tensorWriter(tensor: Tensor, count: int): (value: unknown) => void {
  if (count > tensor.size()) {
    throw fault(`\`Random::fill\` cannot set ${count} values: that is out of bounds for a Tensor of ${tensor.size()}`);
  }
  const position = tensor.initPos();
  return (value) => {
    tensor.set(position, value);
    tensor.incPos(position);
  };
}
