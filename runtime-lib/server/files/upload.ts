// Receiving a file, which replaces the old one only once all of it is on disk.
import { createWriteStream, promises as fs } from "node:fs";
import { dirname, join } from "node:path";
import { type Exchange, receive } from "../exchange.ts";

/** What a file is called while it arrives. */
export const UPLOAD_PREFIX = ".gclc-upload-";

export async function receiveFile(exchange: Exchange, path: string, limit: number): Promise<void> {
  const partial = join(dirname(path), UPLOAD_PREFIX + process.getBuiltinModule("node:crypto").randomUUID());
  await fs.mkdir(dirname(path), { recursive: true });
  try {
    await writeBody(exchange, partial, limit);
    await fs.rename(partial, path);
  } catch (error) {
    await fs.rm(partial, { force: true });
    throw error;
  }
}

async function writeBody(exchange: Exchange, path: string, limit: number): Promise<void> {
  const { request } = exchange;
  const file = createWriteStream(path, { flags: "wx", flush: true });
  const closed = new Promise<void>((resolve) => file.on("close", resolve));
  const finished = process.getBuiltinModule("node:stream/promises").finished(file);
  file.on("drain", () => request.resume());
  const received = receive(exchange, limit, "--max-upload", (chunk) => {
    if (!file.destroyed && !file.write(chunk)) request.pause();
  });
  try {
    await Promise.all([received.then(() => file.end()), finished]);
  } finally {
    file.destroy();
    request.resume();
    await closed;
  }
}
