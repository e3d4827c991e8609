import { closeSync, fstatSync, openSync, readSync, type Stats } from "node:fs";
import { fault } from "../values/error.ts";
import { Budget } from "./budget.ts";
import { fileFault } from "./errors.ts";
import { changeCount, flushFile, realPathOf } from "./output.ts";

const MAX_DESCRIPTORS = 32;

let descriptors: Budget<SourceFile> | undefined;

/** A file that is being read. It sees this thread's writes, and holds a descriptor only while there is one to spare. */
export class SourceFile {
  /** False for a pipe or a device, which is read once and in order. */
  readonly seekable: boolean;
  private readonly realPath: string;
  private readonly inode: number;
  private descriptor: number | undefined = undefined;
  private knownSize: number;
  private sizeAsOf: number;

  constructor(readonly path: string) {
    this.realPath = realPathOf(path);
    flushFile(this.realPath);
    const stats = this.open();
    this.seekable = stats.isFile();
    this.inode = stats.ino;
    this.knownSize = stats.size;
    this.sizeAsOf = changeCount();
    if (stats.isDirectory()) {
      this.close();
      throw fileFault("read", path, { code: "EISDIR" });
    }
    if (this.seekable) this.used();
  }

  /** Of a pipe, how much has come so far. */
  get size(): number {
    flushFile(this.realPath);
    return this.sizeAsOf === changeCount() ? this.knownSize : this.measure();
  }

  /** As `size`, with what other processes have appended. */
  measure(): number {
    flushFile(this.realPath);
    this.sizeAsOf = changeCount();
    if (this.seekable) this.knownSize = fstatSync(this.used()).size;
    return this.knownSize;
  }

  /** Reads up to `length` bytes, and says how many; 0 at the end. */
  read(target: Uint8Array, offset: number, length: number, position: number): number {
    flushFile(this.realPath);
    if (!this.seekable && position !== this.knownSize) throw fileFault("read", this.path, { code: "ESPIPE" });
    const descriptor = this.seekable ? this.used() : this.descriptor!;
    try {
      const count = readSync(descriptor, target, offset, length, this.seekable ? position : null);
      if (count > 0) this.knownSize = Math.max(this.knownSize, position + count);
      return count;
    } catch (error) {
      throw fileFault("read", this.path, error);
    }
  }

  private used(): number {
    if (this.descriptor === undefined && this.open().ino !== this.inode) {
      this.close();
      throw fault(`cannot read ${this.path}: it was replaced while it was being read`);
    }
    descriptors ??= new Budget(MAX_DESCRIPTORS, (file) => file.close());
    descriptors.charge(this, 1);
    return this.descriptor!;
  }

  private open(): Stats {
    try {
      this.descriptor = openSync(this.realPath, "r");
      return fstatSync(this.descriptor);
    } catch (error) {
      throw fileFault("read", this.path, error);
    }
  }

  private close(): void {
    closeSync(this.descriptor!);
    this.descriptor = undefined;
  }
}
