// The body of an answer: decompressed, into memory or into a file.
import { mkdirSync, renameSync, rmSync } from "node:fs";
import type { IncomingMessage } from "node:http";
import { dirname } from "node:path";
import type { Transform } from "node:stream";
import { fileFault, MAX_VALUE_BYTES, pastLimit } from "../files/errors.ts";

type Chunks = AsyncIterable<Buffer>;

export async function readBody(response: IncomingMessage): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of decoded(response)) {
    size += chunk.length;
    if (Math.max(size, Number(response.headers["content-length"] ?? 0)) > MAX_VALUE_BYTES) {
      throw new Error(`the body is ${pastLimit(MAX_VALUE_BYTES)}; \`getFile\` has none`);
    }
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** The file is replaced only once all of the body is there. */
export async function saveBody(response: IncomingMessage, path: string): Promise<void> {
  const { open, writeFile } = process.getBuiltinModule("node:fs/promises");
  const partial = `${path}.${crypto.randomUUID().slice(0, 8)}.part`;
  let made = false;
  try {
    mkdirSync(dirname(path), { recursive: true });
    const file = await open(partial, "wx");
    made = true;
    await writeFile(file, decoded(response)).finally(() => file.close());
    renameSync(partial, path);
  } catch (error) {
    response.destroy();
    if (made) rmSync(partial, { force: true });
    const { syscall = "" } = error as NodeJS.ErrnoException;
    throw ["mkdir", "open", "write", "close", "rename"].includes(syscall) ? fileFault("write", path, error) : error;
  }
}

function decoded(response: IncomingMessage): Chunks {
  const codings = (response.headers["content-encoding"] ?? "").toLowerCase().match(/[\w-]+/g) ?? [];
  return codings.reduceRight<Chunks>(undo, response);
}

async function* undo(chunks: Chunks, coding: string): Chunks {
  const rest = chunks[Symbol.asyncIterator]();
  const first = await rest.next();
  // An answer to HEAD names the coding of a body that it does not have.
  if (first.done) return;
  async function* all(): Chunks {
    yield first.value;
    yield* { [Symbol.asyncIterator]: () => rest };
  }
  const { pipeline } = process.getBuiltinModule("node:stream");
  const decompressor = decompressorFor(coding, first.value[0]);
  // A failure reaches the caller through the decompressor, which the pipeline destroys with it.
  yield* decompressor ? pipeline(all(), decompressor, () => {}) : all();
}

function decompressorFor(coding: string, firstByte: number): Transform | undefined {
  const zlib = process.getBuiltinModule("node:zlib");
  if (coding === "gzip" || coding === "x-gzip") return zlib.createGunzip();
  if (coding === "br") return zlib.createBrotliDecompress();
  // Some servers leave out the zlib header, whose low bits are 8.
  if (coding === "deflate") return (firstByte & 0x0f) === 8 ? zlib.createInflate() : zlib.createInflateRaw();
  if (coding === "zstd" || coding === "compress")
    throw new Error(`the body is compressed with ${coding}, which is not supported`);
  // Such as `identity`, or a charset in the wrong header.
  return undefined;
}
