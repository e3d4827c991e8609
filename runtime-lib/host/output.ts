// Standard output. Writes are synchronous, so that nothing is lost when a busy program ends or is stopped.
import { writeSync } from "node:fs";
import { Abort } from "../values/error.ts";
import { withOutputLock } from "./output-lock.ts";
import { sleep } from "./sleep.ts";

const FLUSH_AT = 32 * 1024;
/** So many writes a second go out at once even when buffering, so that a slow program's progress shows in a log. */
const PROMPT_WRITES = 1000;

let pending = "";
let buffered = false;
let secondEnds = 0;
let writesThisSecond = 0;

/** Whoever reads the output has gone, as `head` does. */
export class OutputClosed extends Abort {}

/** Gathers a flood of output into larger writes; the caller sees to a last `flushOutput`. Off, each write goes out at once. */
export function bufferOutput(on: boolean): void {
  flushOutput();
  buffered = on;
}

export function writeOutput(text: string): void {
  pending += text;
  if (!buffered || pending.length >= FLUSH_AT || !isFlooding()) flushOutput();
}

function isFlooding(): boolean {
  const now = Date.now();
  if (now >= secondEnds) {
    secondEnds = now + 1000;
    writesThisSecond = 0;
  }
  return ++writesThisSecond > PROMPT_WRITES;
}

export function flushOutput(): void {
  const text = pending;
  pending = "";
  writeAll(1, text);
}

/** Writes to standard error, after whatever was printed before. */
export function writeError(text: string): void {
  flushOutput();
  writeAll(2, text);
}

function writeAll(descriptor: number, text: string): void {
  if (text !== "") withOutputLock(() => writeBytes(descriptor, Buffer.from(text)));
}

function writeBytes(descriptor: number, bytes: Buffer): void {
  for (let done = 0; done < bytes.length; ) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      // Where the output is a socket, a reader that leaves data unread resets it.
      if (code === "EPIPE" || code === "ECONNRESET") throw new OutputClosed("the output was closed");
      if (code !== "EAGAIN") throw error;
      // A full pipe in non-blocking mode: give its reader a moment.
      sleep(1);
    }
  }
}
