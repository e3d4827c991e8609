// A network's pre- and post-processing: which layer does it, with which statistics.

import type { Tensor } from "../../std/core/tensor.ts";
import type { TensorType } from "../../std/core/tensor-type.gen.ts";
import { typeName } from "../../values/cast.ts";
import { clone } from "../../values/clone.ts";
import { fault } from "../../values/error.ts";
import {
  ComputeLayerMinMaxScaler,
  ComputeLayerPCAScaler,
  ComputeLayerStandardScaler,
} from "../compute/layers/scalers.ts";
import type { ComputeLayer } from "../compute/model/model.gen.ts";
import { GaussianND } from "../ml/gaussian-nd.ts";
import { PCA } from "../ml/pca.ts";
import type { PostProcessType, PreProcessType } from "./settings.gen.ts";

type Kind = PreProcessType | PostProcessType;

const LAYERS = {
  min_max_scaling: ComputeLayerMinMaxScaler,
  standard_scaling: ComputeLayerStandardScaler,
  pca_scaling: ComputeLayerPCAScaler,
};

/** The copy of `object` that a network keeps. */
export function scalingObject(kind: Kind, object: unknown): unknown {
  if (kind.name === "none") return null;
  const wanted = kind.name === "pca_scaling" ? PCA : GaussianND;
  if (object instanceof wanted) return clone(object);
  throw fault(`\`${kind.name}\` needs a \`${wanted === PCA ? "PCA" : "GaussianND"}\`, not \`${typeName(object)}\``);
}

export class Scaling {
  /** By the name of the layer's proxy. Null for one that the object does not have yet. */
  private readonly tensors: Readonly<Record<string, Tensor | null>>;

  private constructor(
    private readonly side: "input" | "output",
    private readonly kind: keyof typeof LAYERS,
    object: unknown,
  ) {
    const profile = object instanceof GaussianND ? object : null;
    const pca = object instanceof PCA ? object : null;
    if (kind === "min_max_scaling") this.tensors = { min: profile?.min ?? null, max: profile?.max ?? null };
    else if (kind === "standard_scaling") this.tensors = { avg: profile?.avg() ?? null, std: profile?.std() ?? null };
    else this.tensors = { avg: pca?.avg ?? null, std: pca?.std ?? null, space: pca?.space ?? null };
  }

  static of(side: "input" | "output", kind: Kind, object: unknown): Scaling | null {
    return kind.name === "none" ? null : new Scaling(side, kind.name as keyof typeof LAYERS, object);
  }

  /** The number of features that it gives, if that is not the number that it takes. */
  get projectedWidth(): number | undefined {
    return this.tensors.space?.lengths[0];
  }

  /** What keeps it from scaling this many features. The other members rely on there being nothing. */
  problem(features: number): string | undefined {
    const subject = `the \`${this.kind === "pca_scaling" ? "PCA" : "GaussianND"}\` that scales the ${this.side}s`;
    const [first] = Object.values(this.tensors);
    if (first === null) return `${subject} is empty: call \`learn\` on it first`;
    if (this.tensors.space === null) return `${subject} has no dimension: call \`set_dimension\` on it first`;
    if (first.size() === features) return undefined;
    return `${subject} has the shape [${first.size()}], and the network has ${features} ${this.side}s`;
  }

  /** Each statistic, with its proxy in the layer and its variable among the placeholders. */
  statistics(): { proxy: string; variable: string; tensor: Tensor }[] {
    return Object.entries(this.tensors).map(([proxy, tensor]) => ({
      proxy,
      variable: `var ${this.side} ${proxy}`,
      tensor: tensor!,
    }));
  }

  layer(name: string, type: TensorType, inverse: boolean): ComputeLayer {
    return new LAYERS[this.kind]({ name, type, inverse_transform: inverse });
  }
}
