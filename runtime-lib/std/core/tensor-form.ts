// How a tensor prints, and its JSON form.
import { Group, type Style } from "../../text/form.ts";
import { isComplex, read, type TensorData } from "./tensor-data.ts";
import type { TensorType } from "./tensor-type.gen.ts";

const LABELS = { notation: "Tensor", json6: "core.Tensor", json7: undefined };

export function tensorForm(style: Style, type: TensorType, shape: readonly number[], data: TensorData): Group {
  const axes = isComplex(type) ? [...shape, 2] : shape;
  let place = 0;
  const nested = (axis: number): unknown =>
    axis === axes.length ? read(data, place++) : Array.from({ length: axes[axis] }, () => nested(axis + 1));
  const members = { dim: shape.length, shape, type, data: shape.length === 0 ? [] : nested(0) };
  return new Group(LABELS[style], Object.entries(members));
}
