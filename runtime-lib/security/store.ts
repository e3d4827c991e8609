// `<data>/security/`: the accounts and the signing key. Commands change them beside a running server, so a reader looks
// whether the file is still the same, and a writer takes a lock and replaces the file whole.
import {
  closeSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { sleep } from "../host/sleep.ts";
import { syncFolder } from "../store/admin/backup.ts";
import { type DataFolder, reasonOf } from "../store/disk/folder.ts";
import type { Program } from "../types/program.ts";
import { fault, GclError } from "../values/error.ts";
import { type Accounts, FIRST_ACCOUNTS } from "./accounts.ts";
import { Directory } from "./directory.ts";
import { Tokens } from "./tokens.ts";

const FORMAT = 1;
const KEY_BYTES = 32;
/** A change takes milliseconds, so a lock this old was left by a process that died. */
const STALE_LOCK_MS = 5000;
/** One look at the file serves a reader this long. A writer waits it out, so a change that is done holds for all. */
const LOOK_LASTS_MS = 2;

export class SecurityStore {
  private readonly path: string;
  private readonly usersFile: string;
  private known: { readonly stamp: string; readonly directory: Directory } | undefined;
  private lookedAt = 0;
  private knownTokens: Tokens | undefined;

  constructor(
    readonly program: Program,
    private readonly folder: DataFolder,
  ) {
    this.path = join(folder.path, "security");
    this.usersFile = join(this.path, "users.json");
  }

  /** The users as they are now. Reading creates nothing. */
  get directory(): Directory {
    const now = performance.now();
    if (this.known !== undefined && now - this.lookedAt < LOOK_LASTS_MS) return this.known.directory;
    const stats = statSync(this.usersFile, { throwIfNoEntry: false });
    const stamp = stats === undefined ? "" : `${stats.ino} ${stats.size} ${stats.mtimeMs}`;
    if (this.known?.stamp !== stamp) {
      this.known = { stamp, directory: new Directory(this.program, stats ? this.read() : FIRST_ACCOUNTS) };
    }
    this.lookedAt = now;
    return this.known.directory;
  }

  /** Makes the signing key if there is none. */
  get tokens(): Tokens {
    this.knownTokens ??= new Tokens(this.locked(() => this.readOrMakeKey()));
    return this.knownTokens;
  }

  /** Gives the state before the change, which is on disk by then. */
  update(change: (state: Accounts) => Accounts): Accounts {
    return this.locked(() => {
      // Two changes within one tick of the file system's clock could leave the same stamp.
      this.known = undefined;
      const { state } = this.directory;
      replaceFile(this.usersFile, `${JSON.stringify({ ...change(state), format: FORMAT }, null, 2)}\n`);
      syncFolder(this.path);
      this.known = undefined;
      sleep(LOOK_LASTS_MS);
      return state;
    });
  }

  reserveId(): number {
    return this.update((state) => ({ ...state, nextId: state.nextId + 1 })).nextId;
  }

  private read(): Accounts {
    const name = `${this.folder.location}/security/users.json`;
    let stored: Accounts & { readonly format: number };
    try {
      stored = JSON.parse(readFileSync(this.usersFile, "utf8"));
    } catch (error) {
      throw fault(`cannot read ${name}: ${error instanceof SyntaxError ? "it is damaged" : reasonOf(error)}`);
    }
    if (stored.format === FORMAT) return stored;
    throw fault(`${name} has format ${stored.format}, and this program reads only ${FORMAT}`);
  }

  private readOrMakeKey(): Buffer {
    const file = join(this.path, "key");
    if (statSync(file, { throwIfNoEntry: false })?.size !== KEY_BYTES) {
      replaceFile(file, process.getBuiltinModule("node:crypto").randomBytes(KEY_BYTES));
      syncFolder(this.path);
    }
    return readFileSync(file);
  }

  private locked<T>(work: () => T): T {
    this.folder.refuseForeign();
    const lock = join(this.path, "lock");
    try {
      mkdirSync(this.folder.path, { recursive: true });
      mkdirSync(this.path, { recursive: true, mode: 0o700 });
      while (!tryToLock(lock)) sleep(2);
      try {
        return work();
      } finally {
        rmSync(lock, { recursive: true, force: true });
      }
    } catch (error) {
      if (error instanceof GclError) throw error;
      throw fault(`cannot write in ${this.folder.location}/security: ${reasonOf(error)}`);
    }
  }
}

/** The lock is a folder: making one is atomic everywhere, and a backup does not copy an empty one. */
function tryToLock(lock: string): boolean {
  try {
    mkdirSync(lock);
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    const since = statSync(lock, { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
    if (Math.abs(Date.now() - since) > STALE_LOCK_MS) rmSync(lock, { recursive: true, force: true });
    return false;
  }
}

function replaceFile(path: string, content: string | Buffer): void {
  const descriptor = openSync(`${path}.partial`, "w", 0o600);
  try {
    writeFileSync(descriptor, content);
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
  renameSync(`${path}.partial`, path);
}
