// A backup is one file: a line that names the format, then frames, each with its length and checksum.

import type { FileHandle } from "node:fs/promises";
import { checkFormat, FORMAT } from "../disk/folder.ts";
import type { Head } from "../disk/notes.ts";
import { ByteReader, ByteWriter } from "../encoding/bytes.ts";
import { seal, unseal } from "../encoding/checksum.ts";
import { StoreError } from "../errors.ts";

export type Frame =
  | { readonly kind: "page"; readonly id: number; readonly bytes: Uint8Array }
  /** Another file of the data folder, by its path there. */
  | { readonly kind: "file"; readonly path: string; readonly bytes: Uint8Array }
  /** The last frame. */
  | { readonly kind: "head"; readonly head: Head };

const KINDS = ["page", "file", "head"] as const;
const CHUNK_BYTES = 4 << 20;
const LENGTH_BYTES = 4;

export class BackupWriter {
  private readonly chunk = new ByteWriter(Buffer.from(`gclc backup, format ${FORMAT}\n`));
  private readonly content = new ByteWriter();
  private frames = 0;

  constructor(private readonly file: FileHandle) {}

  async add(frame: Frame): Promise<void> {
    const { chunk, content } = this;
    content.clear().byte(KINDS.indexOf(frame.kind));
    if (frame.kind === "page") content.varint(frame.id);
    else content.text(frame.kind === "file" ? frame.path : JSON.stringify(frame.head));
    if (frame.kind !== "head") content.copy(frame.bytes, 0, frame.bytes.length);
    // Its number seeds a frame's checksum, so none can go missing unnoticed.
    const sealed = seal(content, this.frames++);
    chunk.reserve(LENGTH_BYTES);
    chunk.end = chunk.bytes.writeUInt32LE(sealed.length, chunk.end);
    chunk.copy(sealed, 0, sealed.length);
    if (chunk.end < CHUNK_BYTES && frame.kind !== "head") return;
    await this.file.writeFile(chunk.bytes.subarray(0, chunk.end));
    chunk.clear();
  }
}

/** Reads the frames of a backup up to its head. `name` is the file as the user wrote it. */
export class BackupReader {
  /** How far it has read. */
  position = 0;
  private buffer = Buffer.alloc(0);
  private frames = 0;

  constructor(
    private readonly file: FileHandle,
    readonly size: number,
    private readonly name: string,
  ) {}

  async start(): Promise<void> {
    await this.fill(Math.min(this.size, 64));
    const match = /^gclc backup, format (\d+)\n/.exec(this.buffer.toString("latin1", 0, 64));
    if (match === null) throw new StoreError("foreign", `${this.name} is not a backup that gclc made`);
    checkFormat(Number(match[1]), `the backup ${this.name}`);
    await this.take(match[0].length);
  }

  async next(): Promise<Frame> {
    const length = (await this.take(LENGTH_BYTES)).readUInt32LE();
    const content = unseal(await this.take(length), this.frames++);
    if (content === null) throw this.damaged(`the part that ends at byte ${this.position} fails its checksum`);
    const input = new ByteReader(content);
    const kind = KINDS[input.byte()];
    if (kind === "head") return { kind, head: JSON.parse(input.text()) };
    if (kind === "page") return { kind, id: input.varint(), bytes: content.subarray(input.start) };
    const path = input.text();
    if (!staysInFolder(path)) throw this.damaged(`it names the file ${path}`);
    return { kind, path, bytes: content.subarray(input.start) };
  }

  private async take(count: number): Promise<Buffer> {
    if (this.position + count > this.size) throw this.damaged("it ends too early");
    if (this.buffer.length < count) await this.fill(count);
    const taken = this.buffer.subarray(0, count);
    this.buffer = this.buffer.subarray(count);
    this.position += count;
    return taken;
  }

  private async fill(count: number): Promise<void> {
    const buffer = Buffer.allocUnsafe(Math.min(Math.max(count, CHUNK_BYTES), this.size - this.position));
    for (let filled = this.buffer.copy(buffer); filled < buffer.length; ) {
      const { bytesRead } = await this.file.read(buffer, filled, buffer.length - filled, this.position + filled);
      if (bytesRead === 0) throw this.damaged("it ends too early");
      filled += bytesRead;
    }
    this.buffer = buffer;
  }

  private damaged(what: string): StoreError {
    return new StoreError("damaged", `the backup ${this.name} is damaged: ${what}`);
  }
}

/** A backslash or a colon leads elsewhere only on Windows; on other systems, a name may have them. */
function staysInFolder(path: string): boolean {
  if (process.platform === "win32" && /[\\:]/.test(path)) return false;
  return path.split("/").every((part) => !/^\.{0,2}$/.test(part));
}
