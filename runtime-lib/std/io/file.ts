import { cpSync, existsSync, lstatSync, mkdirSync, readdirSync, renameSync, rmSync, statSync } from "node:fs";
import { basename, extname } from "node:path";
import * as io from "../../declared/io.gen.ts";
import { fileFault } from "../../files/errors.ts";
import { Input } from "../../files/input.ts";
import { flushFiles } from "../../files/output.ts";
import { onEntryEnd } from "../../host/entry.ts";
import { settings } from "../../host/settings.ts";
import { GclArray } from "../../values/array.ts";
import { wrapToInt } from "../../values/int.ts";
import { compareStrings } from "../../values/order.ts";
import { Time } from "../../values/time.ts";
import { FileBase, FileWalkerBase } from "./file.gen.ts";

/** Names the running request's folder. */
let requestStamp: number | undefined;

export class File extends FileBase {
  static open(path: string): File | null {
    flushFiles();
    return describe(path);
  }

  static delete(path: string): boolean {
    // With a final slash, a link to a folder would stand for that folder.
    return succeeds(() => rmSync(path.replace(/(?<=[^/])\/+$/, ""), { recursive: true }));
  }

  static rename(from: string, to: string): boolean {
    return succeeds(() => {
      try {
        renameSync(from, to);
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== "EXDEV") throw error;
        cpSync(from, to, { recursive: true, preserveTimestamps: true, verbatimSymlinks: true });
        rmSync(from, { recursive: true });
      }
    });
  }

  static copy(source: string, target: string): boolean {
    return succeeds(() => cpSync(source, target, { recursive: true, dereference: statSync(source).isFile() }));
  }

  static mkdir(path: string): boolean {
    return succeeds(() => mkdirSync(path, { recursive: true }));
  }

  static ls(path: string, endsWith: string | null, recursive: boolean): GclArray<File> {
    flushFiles();
    const found: File[] = [];
    for (const file of walk(path, recursive)) {
      if (file.path.endsWith(endsWith ?? "")) found.push(file);
    }
    return GclArray.from(found, io.File);
  }

  static baseDir(): string {
    return folder("files");
  }

  static userDir(): string {
    return folder(`files/${settings.userId}`);
  }

  static workingDir(): string {
    const { userId, taskId } = settings;
    if (taskId !== 0) return folder(`files/${userId}/tasks/${taskId}`);
    requestStamp ??= Math.floor((performance.timeOrigin + performance.now()) * 1000);
    onEntryEnd(forgetRequest);
    return folder(`files/${userId}/requests/${requestStamp}`);
  }

  static taskDir(): string {
    return File.workingDir();
  }

  isDir(): boolean {
    return this.path.endsWith("/");
  }

  name(): string {
    return basename(this.path);
  }

  extension(): string | null {
    return this.isDir() ? null : extname(this.path).slice(1) || null;
  }

  sha256(): string | null {
    if (this.isDir()) return null;
    const hash = process.getBuiltinModule("node:crypto").createHash("sha256");
    for (const input = new Input(this.path); input.more(); input.at = input.end) {
      hash.update(input.bytes.subarray(0, input.end));
    }
    return hash.digest("hex");
  }
}

export class FileWalker extends FileWalkerBase {
  private files: Iterator<File, undefined> | undefined = undefined;
  private ahead: File | undefined = undefined;

  static new(path: string): FileWalker {
    return new FileWalker({ path });
  }

  isEmpty(): boolean {
    if (this.ahead === undefined) {
      flushFiles();
      this.files ??= walk(this.path, true);
      this.ahead = this.files.next().value;
    }
    return this.ahead === undefined;
  }

  next(): File | null {
    const file = this.isEmpty() ? null : this.ahead!;
    this.ahead = undefined;
    return file;
  }
}

function describe(path: string): File | null {
  try {
    const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
    if (stats === undefined) return null;
    const last_modification = new Time(wrapToInt(stats.mtimeNs / 1000n));
    if (!stats.isDirectory()) return new File({ path, size: wrapToInt(stats.size), last_modification });
    return new File({ path: path.endsWith("/") ? path : `${path}/`, last_modification });
  } catch {
    return null;
  }
}

/** In the order of their paths. A path that is a file gives just that. */
function* walk(path: string, recursive: boolean): Generator<File, undefined> {
  const root = describe(path);
  if (root === null || !root.isDir()) return void (yield* root ? [root] : []);
  const children = namesIn(root.path).flatMap((name) => describe(root.path + name) ?? []);
  for (const child of children.sort((a, b) => compareStrings(a.path, b.path))) {
    const childPath = child.path;
    yield child;
    const entered =
      recursive &&
      childPath.endsWith("/") &&
      lstatSync(childPath.slice(0, -1), { throwIfNoEntry: false })?.isDirectory();
    if (entered) yield* walk(childPath, true);
  }
}

function namesIn(path: string): string[] {
  try {
    return readdirSync(path);
  } catch (error) {
    // An import must not take a folder that it may not read for an empty one.
    if (existsSync(path)) throw fileFault("read", path, error);
    return [];
  }
}

function succeeds(change: () => void): boolean {
  flushFiles();
  try {
    change();
    return true;
  } catch {
    return false;
  }
}

function folder(path: string): string {
  try {
    mkdirSync(path, { recursive: true });
  } catch (error) {
    throw fileFault("write", path, error);
  }
  return path;
}

function forgetRequest(): void {
  requestStamp = undefined;
}
