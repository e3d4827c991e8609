export { KernelMemory, MAX_KERNEL_BYTES, scratchMemory } from "./memory.ts";
export type { FourierKernels, Kernels } from "./signatures.gen.ts";
