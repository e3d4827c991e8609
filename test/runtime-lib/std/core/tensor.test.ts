import fc from "fast-check";
import ndarray from "ndarray";
import "../../../../runtime-lib/libraries/core.gen.ts";
import { Tensor } from "../../../../runtime-lib/std/core/tensor.ts";
import { TensorType } from "../../../../runtime-lib/std/core/tensor-type.gen.ts";
import { GclArray } from "../../../../runtime-lib/values/array.ts";
import { clone } from "../../../../runtime-lib/values/clone.ts";

const seeded = { seed: 9, numRuns: 150 };
const ints = (...items) => GclArray.from(items);
const numbers = (tensor) => Array.from(tensor.elements, Number);
const types = fc.constantFrom(...TensorType.$entries);

function counting(type, shape) {
  const tensor = Tensor.zeros(type, shape);
  tensor.fill(ints(...Array.from({ length: tensor.size() }, (_, i) => i + 1)));
  return tensor;
}

test("a tensor and its ndarray share their memory, both ways", () => {
  const array = ndarray(new Float32Array(8), [2, 3], [3, 1], 2);
  const tensor = Tensor.fromNdarray(array);
  array.set(1, 2, 0.5);
  tensor.set(ints(0, 1), 7);
  tensor.toNdarray().set(0, 0, 3);
  expect(String(tensor)).toBe("Tensor{dim:2,shape:[2,3],type:TensorType::f32,data:[[3.0,7.0,0.0],[0.0,0.0,0.5]]}");
  expect([...array.data]).toEqual([0, 0, 3, 7, 0, 0, 0, 0.5]);
});

test("an ndarray that is laid out in another way is copied", () => {
  expect(numbers(Tensor.fromNdarray(ndarray(Int32Array.of(1, 2, 3, 4, 5, 6), [2, 3]).transpose(1, 0)))).toEqual([
    1, 4, 2, 5, 3, 6,
  ]);
  expect(Tensor.fromNdarray(ndarray([1.5, 2])).elements).toEqual(Float64Array.of(1.5, 2));
});

test("complex elements are a last axis of 2", () => {
  const tensor = Tensor.fromNdarray(ndarray(Float64Array.of(1, 2, 3, 4), [2, 2]), TensorType.c128);
  expect([tensor.size(), tensor.getImag(ints(1)), tensor.toNdarray().shape]).toEqual([2, 4, [2, 2]]);
  expect(() => Tensor.fromNdarray(ndarray([1, 2, 3]), TensorType.c64)).toThrow("a shape that ends in 2, not [3]");
});

test("a slice has the elements that ndarray's has", () => {
  const axes = fc.array(fc.tuple(fc.nat(2), fc.nat(3), fc.nat(2)), { minLength: 1, maxLength: 4 });
  const agrees = (type, parts) => {
    const [start, block] = [parts.map(([before]) => before), parts.map(([, inside]) => inside)];
    const tensor = counting(
      type,
      parts.map(([before, inside, after]) => before + inside + after),
    );
    const expected = Tensor.fromNdarray(
      tensor
        .toNdarray()
        .lo(...start)
        .hi(...block),
      type,
    );
    expect(String(tensor.slice(ints(...start), ints(...block)))).toBe(String(expected));
  };
  fc.assert(fc.property(types, axes, agrees), seeded);
});

test("sliding moves rows and leaves zeros", () => {
  const agrees = (type, rows, steps) => {
    const tensor = counting(type, [rows, 2]);
    tensor.slide(steps);
    const moved = Array.from({ length: rows * 2 }, (_, i) => i + 1 + steps * 2);
    expect(numbers(tensor.get_real_tensor())).toEqual(
      moved.map((value) => (value < 1 || value > rows * 2 ? 0 : value)),
    );
  };
  fc.assert(fc.property(types, fc.nat(4), fc.integer({ min: -6, max: 6 }), agrees), seeded);
});

test("appending to a clone, or to itself, leaves the other rows alone", () => {
  const tensor = counting(TensorType.i64, [2]);
  tensor.append(3);
  const copy = clone(tensor);
  copy.append(9);
  tensor.append(tensor);
  expect([numbers(tensor), numbers(copy)]).toEqual([
    [1, 2, 3, 1, 2, 3],
    [1, 2, 3, 9],
  ]);
});

test("a view is live and keeps its shape, and its clone is free", () => {
  const memory = new Float64Array(6);
  const view = Tensor.$view(TensorType.f64, [2, 2], memory.subarray(2));
  view.fill(4);
  const copy = clone(view);
  memory[2] = 1;
  expect([numbers(view), numbers(copy)]).toEqual([
    [1, 4, 4, 4],
    [4, 4, 4, 4],
  ]);
  for (const change of [() => view.reset(), () => view.reshape(ints(4)), () => view.append(ints(1, 2))]) {
    expect(change).toThrow("the shape of an engine's Tensor is fixed");
  }
  copy.reshape(ints(4));
  view.$point([1, 2], memory.subarray(2, 4));
  expect([view.size(), copy.dim()]).toEqual([2, 1]);
});
