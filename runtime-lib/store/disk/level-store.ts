// The page store on LevelDB. Reads are direct; a write that synchronous code must wait for goes over the bridge.

import { BridgedService, type Call } from "../../threads/bridge.ts";
import { type Fault, StoreError } from "../errors.ts";
import { DataFolder } from "./folder.ts";
import type * as LevelService from "./level-service.ts";
import { type LevelAddress, LevelDb } from "./leveldb.ts";
import { type Head, readHead, recover } from "./notes.ts";
import type { Batch, PageStore } from "./page-store.ts";
import { shareBatch } from "./shared-batch.ts";

const bridged = new BridgedService<typeof LevelService>("pages");

export interface OpenedStore {
  readonly store: LevelStore;
  readonly head: Head;
}

export class LevelStore implements PageStore {
  readonly location: string;
  /** This thread's handle, which is null for as long as synchronous code keeps it from opening. */
  private level: LevelDb | null = null;
  private opening: Promise<LevelDb> | null = null;
  private usesBridge = false;
  private spareMemory: Uint8Array | null = null;

  private constructor(
    readonly address: LevelAddress,
    /** Null in a thread that has only joined. */
    private readonly folder: DataFolder | null,
    private readonly bridgeOpenedFirst = false,
  ) {
    this.location = address.location;
  }

  /** Opens a data folder as its owner, creating it if need be. */
  static async open(folder: DataFolder, cacheBytes: number): Promise<OpenedStore> {
    const address = claim(folder, cacheBytes);
    try {
      const { level, head } = await LevelStore.openFirst(address, folder.path);
      const store = new LevelStore(address, folder);
      store.level = level;
      return { store, head };
    } catch (error) {
      folder.close();
      throw error;
    }
  }

  /** The same from synchronous code, at the price of starting the bridge. */
  static openBlocking(folder: DataFolder, cacheBytes: number): OpenedStore {
    const address = claim(folder, cacheBytes);
    try {
      const head = resultOf(bridged.start("open", address, folder.path));
      return { store: new LevelStore(address, folder, true), head };
    } catch (error) {
      folder.close();
      throw error;
    }
  }

  /** Opens, in another thread, a store that its owner keeps open. */
  static async join(address: LevelAddress): Promise<LevelStore> {
    const store = new LevelStore(address, null);
    await store.handle();
    return store;
  }

  /** Takes the lock, checks that no commit is missing, and cleans up after a crash. */
  static async openFirst(address: LevelAddress, folderPath: string): Promise<{ level: LevelDb; head: Head }> {
    const folder = new DataFolder(folderPath, address.location);
    const store = new LevelStore(address, null);
    const level = await store.handle();
    try {
      const head = await readHead(store);
      folder.checkNothingLost(head.version);
      folder.removeStaleClaims();
      return { level, head: await recover(store, head) };
    } catch (error) {
      await level.close();
      throw error;
    }
  }

  readPage(id: number): Uint8Array | undefined {
    return this.level === null ? resultOf(bridged.start("readPage", this.address, id)) : this.level.readPage(id);
  }

  startWrite(batch: Batch): () => void {
    this.usesBridge = true;
    const shared = shareBatch(batch, this.spareMemory);
    this.spareMemory = null;
    const call = bridged.start("write", this.address, shared);
    return () => {
      resultOf(call);
      this.spareMemory = shared.memory;
    };
  }

  async write(batch: Batch): Promise<void> {
    await (this.level ?? (await this.handle())).write(batch);
  }

  async readNotes(prefix: string): Promise<Map<string, Uint8Array>> {
    return (await this.handle()).readNotes(prefix);
  }

  committed(version: number): void {
    try {
      this.folder?.stamp(version);
    } catch {
      // The commit is durable without the stamp, and to report it as failed would be untrue.
    }
  }

  async compact(): Promise<void> {
    await (await this.handle()).compact();
  }

  async close(): Promise<void> {
    if (this.usesBridge && !this.bridgeOpenedFirst) bridged.call("close", this.address);
    await (this.level ?? (await this.opening))?.close();
    if (this.bridgeOpenedFirst) bridged.call("close", this.address);
    this.folder?.close();
  }

  private async handle(): Promise<LevelDb> {
    if (this.level !== null) return this.level;
    this.opening ??= LevelDb.open(this.address);
    this.level = await this.opening;
    return this.level;
  }
}

function claim(folder: DataFolder, cacheBytes: number): LevelAddress {
  const path = folder.prepare();
  return { path, location: folder.location, cacheBytes, failed: new Int32Array(new SharedArrayBuffer(4)) };
}

/** Waits for a call, and gives its error the class that it lost between the threads. */
function resultOf<T>(call: Call<T>): T {
  try {
    return call.wait();
  } catch (error) {
    const { code = "unwritable", message } = error as { code?: Fault; message: string };
    throw new StoreError(code, message);
  }
}
