// The data folder: what is in it, and the two files beside LevelDB's that are ours.

import { damaged, StoreError } from "../errors.ts";

/** The version of the format that docs/storage.md describes. */
export const FORMAT = 1;

/** LevelDB's folder within the data folder. */
export const GRAPH_FOLDER = "graph";

const STAMP_FILE = "GCLC";
const CLAIM_PREFIX = "OWNER-";
const GREYCAT_FILES = /^(meta\.bin|data_\d+\.bin|abi|program)$/;

/**
 * The stamp file names the format, so that a newer one is refused before anything is touched, and the last commit.
 * LevelDB drops a damaged end of its log without a word, and only this count tells that from a crash.
 */
export class DataFolder {
  private readonly fs = process.getBuiltinModule("node:fs");
  readonly graphPath: string;
  private readonly stampPath: string;
  private stampFile: number | null = null;
  private hasClaim = false;

  /** `path` is absolute; `location` is how the user wrote it. */
  constructor(
    readonly path: string,
    readonly location: string,
  ) {
    const { join } = process.getBuiltinModule("node:path");
    this.graphPath = join(path, GRAPH_FOLDER);
    this.stampPath = join(this.graphPath, STAMP_FILE);
  }

  static at(location: string): DataFolder {
    return new DataFolder(process.getBuiltinModule("node:path").resolve(location), location);
  }

  holdsGraph(): boolean {
    return this.fs.existsSync(this.graphPath);
  }

  /** Throws unless the folder is ours to write in. */
  refuseForeign(): void {
    if (this.holdsGraph() || !this.fs.existsSync(this.path)) return;
    if (!this.fs.statSync(this.path).isDirectory()) {
      throw new StoreError("foreign", `${this.location} is a file, not a folder; choose another place with --data`);
    }
    if (!this.fs.readdirSync(this.path).some((name) => GREYCAT_FILES.test(name))) return;
    throw new StoreError(
      "foreign",
      `${this.location} was written by GreyCat, whose format gclc does not read; it has been left as it is. ` +
        "Choose another folder with --data, and import the data again",
    );
  }

  /** Makes the folder if need be, claims it until `close`, and gives the spelling that LevelDB is to use. */
  prepare(): string {
    this.refuseForeign();
    const hasCommits = this.stampedVersion() > 0;
    try {
      this.fs.mkdirSync(this.graphPath, { recursive: true });
    } catch (error) {
      throw this.unwritable(error);
    }
    const files = this.fs.readdirSync(this.graphPath);
    // LevelDB would start afresh, and delete the tables that it then takes for leftovers.
    if (!files.includes("CURRENT") && (hasCommits || files.some((name) => name.endsWith(".ldb")))) {
      throw damaged(this.location, `${GRAPH_FOLDER}/CURRENT is missing`);
    }
    this.claim();
    return this.fs.realpathSync.native(this.graphPath);
  }

  /** For the holder of LevelDB's lock: other claims are those of processes that were killed. */
  removeStaleClaims(): void {
    for (const name of this.fs.readdirSync(this.graphPath)) {
      if (name.startsWith(CLAIM_PREFIX) && name !== claimName()) this.removeFile(name);
    }
  }

  /** Throws if commits after `version` were once acknowledged. */
  checkNothingLost(version: number): void {
    const stamped = this.stampedVersion();
    if (stamped <= version) return;
    throw new StoreError(
      "damaged",
      `the graph in ${this.location} is damaged: it had ${stamped} commits, and only ${version} can be read; ` +
        `restore it from a backup, or delete ${GRAPH_FOLDER}/${STAMP_FILE} in it to go on with what is left`,
    );
  }

  /** Not synced: after a power cut the count may be too low, which does no harm. */
  stamp(version: number): void {
    const { O_CREAT, O_WRONLY } = this.fs.constants;
    this.stampFile ??= this.fs.openSync(this.stampPath, O_WRONLY | O_CREAT);
    this.fs.writeSync(this.stampFile, `gclc graph, format ${FORMAT}\ncommit ${String(version).padStart(16, "0")}\n`, 0);
  }

  close(): void {
    if (this.stampFile !== null) this.fs.closeSync(this.stampFile);
    this.stampFile = null;
    if (this.hasClaim) this.removeFile(claimName());
    this.hasClaim = false;
  }

  /**
   * Moves the graph out of the way while its lock is still held, so that no other process can have opened it, and
   * gives a function that deletes it once it is closed. The data folder goes too if nothing else is in it.
   */
  setAside(): () => void {
    const aside = `${this.graphPath}.${process.pid}.old`;
    try {
      this.fs.renameSync(this.graphPath, aside);
    } catch {
      // Windows does not move a folder with open files; an empty graph that stays does no harm.
      return () => {};
    }
    return () => {
      this.fs.rmSync(aside, { recursive: true, force: true });
      if (this.fs.readdirSync(this.path).length === 0) this.fs.rmdirSync(this.path);
    };
  }

  /** The size of the graph's files. */
  bytesOnDisk(): number {
    if (!this.holdsGraph()) return 0;
    let bytes = 0;
    for (const name of this.fs.readdirSync(this.graphPath)) {
      bytes += this.fs.statSync(`${this.graphPath}/${name}`, { throwIfNoEntry: false })?.size ?? 0;
    }
    return bytes;
  }

  /**
   * LevelDB's lock keeps out other processes only. Another thread, or another copy of this module, would be let in
   * as a second owner, and the two would give out the same ids. A file is the one thing that all of those can see.
   */
  private claim(): void {
    try {
      this.fs.writeFileSync(`${this.graphPath}/${claimName()}`, "", { flag: "wx" });
      this.hasClaim = true;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw this.unwritable(error);
      throw new StoreError("locked", `the graph in ${this.location} is already open in this process; close it first`);
    }
  }

  private unwritable(cause: unknown): StoreError {
    return new StoreError("unwritable", `cannot write in ${this.location}: ${reasonOf(cause)}`);
  }

  private removeFile(name: string): void {
    try {
      this.fs.unlinkSync(`${this.graphPath}/${name}`);
    } catch {
      // It is gone already, or the next owner removes it.
    }
  }

  private stampedVersion(): number {
    if (!this.fs.existsSync(this.stampPath)) return 0;
    const text = this.fs.readFileSync(this.stampPath, "latin1");
    checkFormat(Number(/^gclc graph, format (\d+)\n/.exec(text)?.[1] ?? FORMAT), `the graph in ${this.location}`);
    return Number(/\ncommit (\d+)\n/.exec(text)?.[1] ?? 0);
  }
}

/** The same in all threads of a process. In a container each run has the same pid, so that alone would not do. */
function claimName(): string {
  return `${CLAIM_PREFIX}${process.pid}-${Math.floor(process.getBuiltinModule("node:perf_hooks").performance.timeOrigin)}`;
}

export function checkFormat(format: number, subject: string): void {
  if (format <= FORMAT) return;
  throw new StoreError(
    "newer-format",
    `${subject} has format ${format}, and this program reads formats up to ${FORMAT}; build it with a newer gclc`,
  );
}

/** What the system said, without the code and the absolute path that Node and LevelDB put around it. */
export function reasonOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return (/^E[A-Z]+: ([^,]+)/.exec(message)?.[1] ?? message.slice(message.lastIndexOf(": ") + 1)).trim().toLowerCase();
}
