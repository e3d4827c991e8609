// The kernels, in AssemblyScript. They are compiled once for `f32` and once for `f64`.
//
// Rules that all of them keep:
// - An array is the byte address of its first element, and needs no alignment. Sizes and strides count elements.
// - A kernel touches its operands and the workspace at the start of the memory, and nothing else. There is no heap and
//   there are no static data, so no arrays, strings, function values or `Math` functions that use tables.
// - The result of an element-wise kernel may be one of its inputs. Other overlaps are not allowed.
// - A kernel named `add…` or `…Backward` adds to its result. The others replace it.

export * from "./activations";
export * from "./batches";
export * from "./cells";
export * from "./classes";
export * from "./distance-matrix";
export * from "./distances";
export * from "./elementwise";
export * from "./hyperbolic";
export * from "./optimizers";
export * from "./powers";
export * from "./product";
export * from "./reductions";
export * from "./rows";
export * from "./trigonometry";
