import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { ValueStream } from "../../../runtime-lib/files/stream.ts";
import { endEntry } from "../../../runtime-lib/host/entry.ts";

/** A folder that lasts for one test file. `save` makes a new file in it, and gives its path. */
export function scratchFiles() {
  const folder = mkdtempSync(join(tmpdir(), "gclc-io-"));
  let count = 0;
  afterEach(endEntry);
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  const fresh = () => join(folder, `file${count++}`);
  const save = (content: string | Uint8Array) => {
    const path = fresh();
    writeFileSync(path, content);
    return path;
  };
  return { folder, fresh, save };
}

/** The ways in which editors save text. */
export const ENCODINGS = {
  "UTF-8": (text: string) => Buffer.from(text),
  "UTF-8 with a mark": (text: string) => Buffer.from(`\ufeff${text}`),
  "UTF-16LE": (text: string) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "UTF-16BE": (text: string) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
};

/** Every value as `show` gives it, or its error without the file's path. */
export function drain<T>(stream: ValueStream<T>, show: (value: T) => unknown = (value) => value) {
  const outcomes: unknown[] = [];
  while (stream.hasNext()) {
    try {
      outcomes.push(show(stream.next()));
    } catch (error) {
      if (!(error as Error).message?.includes(stream.input.path)) throw error;
      outcomes.push(`! ${(error as Error).message.replace(stream.input.path, "f")}`);
    }
    if (outcomes.length > 100_000) throw new Error("the stream never ends");
  }
  return outcomes;
}
