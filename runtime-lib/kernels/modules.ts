// Compiles the kernels' WebAssembly on first use, in the variant that this engine runs best.

import { createRequire } from "node:module";
import { probe } from "./binaries.gen.ts";

/** One module in base 64, without and with fused multiply-add. */
export interface Binaries {
  readonly plain: string;
  readonly fused: string;
}

export type Variant = keyof Binaries;

export interface WasmMemory {
  readonly buffer: ArrayBuffer;
}

/** What is used of the engine's API, which TypeScript declares only along with the DOM. */
declare const WebAssembly: {
  validate(binary: Uint8Array): boolean;
  Module: new (binary: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: unknown };
  Memory: new (pages: { initial: number; maximum: number }) => WasmMemory;
};

const PAGE_BYTES = 65536;

const compiled = new Map<string, object>();
let best: Variant | undefined;

export function createMemory(bytes: number): WasmMemory {
  const pages = Math.ceil(bytes / PAGE_BYTES);
  return new WebAssembly.Memory({ initial: pages, maximum: pages });
}

/** The functions of a module, working on `memory`. */
export function instantiate<Exports>(base64: string, memory: WasmMemory): Exports {
  let module = compiled.get(base64);
  if (module === undefined) {
    module = new WebAssembly.Module(Buffer.from(base64, "base64"));
    compiled.set(base64, module);
  }
  return new WebAssembly.Instance(module, { env: { memory }, Math }).exports as Exports;
}

export function bestVariant(): Variant {
  best ??= hasFusedMultiplyAdd() ? "fused" : "plain";
  return best;
}

function hasFusedMultiplyAdd(): boolean {
  const binary = Buffer.from(probe, "base64");
  // Node 20 has relaxed SIMD behind a flag. Later versions have it on, and complain of the flag.
  if (!WebAssembly.validate(binary) && process.versions.node.startsWith("20.")) {
    const v8: typeof import("node:v8") = createRequire(process.execPath)("node:v8");
    v8.setFlagsFromString("--experimental-wasm-relaxed-simd");
  }
  if (!WebAssembly.validate(binary)) return false;
  // Drafts of the instruction took their operands in another order.
  const { multiplyAdd } = instantiate<{ multiplyAdd(a: number, b: number, c: number): number }>(probe, createMemory(0));
  return multiplyAdd(2, 3, 4) === 10;
}
