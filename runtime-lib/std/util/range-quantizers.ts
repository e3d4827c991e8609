// The quantizers of one dimension. Their fields can change at any time, so each use checks that its edges are current.
import { isNull } from "../../values/error.ts";
import type { int } from "../../values/int.ts";
import { CustomEdges, DenseEdges, type Edges, LinearEdges, LogEdges } from "./edges.ts";
import {
  CustomQuantizerBase,
  DenseQuantizerBase,
  LinearQuantizerBase,
  LogQuantizerBase,
} from "./range-quantizers.gen.ts";
import type { QuantizerSlotBound } from "./slots.gen.ts";

export class LinearQuantizer<T = unknown> extends LinearQuantizerBase<T> {
  #edges: Edges | undefined;

  size(): int {
    return this.edges().size;
  }

  quantize(value: T): int {
    return this.edges().slotOf(value, this.open);
  }

  bounds(slot: int): QuantizerSlotBound<T> {
    return this.edges().boundsOf(slot);
  }

  private edges(): Edges {
    if (!this.#edges?.describes(this, this.bins)) this.#edges = new LinearEdges(this, this.bins);
    return this.#edges;
  }
}

export class LogQuantizer<T = unknown> extends LogQuantizerBase<T> {
  #edges: Edges | undefined;

  size(): int {
    return this.edges().size;
  }

  quantize(value: T): int {
    return this.edges().slotOf(value, this.open);
  }

  bounds(slot: int): QuantizerSlotBound<T> {
    return this.edges().boundsOf(slot);
  }

  private edges(): Edges {
    if (!this.#edges?.describes(this, this.bins)) this.#edges = new LogEdges(this, this.bins);
    return this.#edges;
  }
}

export class CustomQuantizer<T = unknown> extends CustomQuantizerBase<T> {
  #edges: Edges | undefined;

  size(): int {
    return this.edges().size;
  }

  quantize(value: T): int {
    return this.edges().slotOf(value, this.open);
  }

  bounds(slot: int): QuantizerSlotBound<T> {
    return this.edges().boundsOf(slot);
  }

  private edges(): Edges {
    const steps = this.step_starts ?? isNull("step_starts");
    if (!this.#edges?.describes(this, steps)) this.#edges = new CustomEdges(this, steps);
    return this.#edges;
  }
}

export class DenseQuantizer extends DenseQuantizerBase {
  #edges: Edges | undefined;

  size(): int {
    return this.edges().size;
  }

  quantize(value: int): int {
    return this.edges().slotOf(value, false);
  }

  bounds(slot: int): QuantizerSlotBound<int> {
    return this.edges().boundsOf(slot);
  }

  private edges(): Edges {
    if (!this.#edges?.describes(this, this.step)) this.#edges = new DenseEdges(this, this.step);
    return this.#edges;
  }
}
