// A graph in a folder, as the thread that owns it sees it.

import { Database } from "../store/database.ts";
import { DataFolder } from "../store/disk/folder.ts";
import { LevelStore, type OpenedStore } from "../store/disk/level-store.ts";
import type { LevelAddress } from "../store/disk/leveldb.ts";
import { Ids, type Snapshot } from "../store/disk/snapshot.ts";
import { isConflict, StoreError } from "../store/errors.ts";
import type { Program } from "../types/program.ts";
import { enterGraph, isInTransaction } from "./current.ts";
import { GraphFailure } from "./failure.ts";
import { asEntry, type Outcome, runLazily } from "./transaction.ts";
import { reconcileTypes } from "./types/reconcile.ts";
import { variablesOf } from "./variables.ts";
import { View } from "./view.ts";

export interface GraphOptions {
  /** The data folder. */
  readonly data: string;
  /** Bytes of cache for this thread. */
  readonly cache: number;
  readonly audited?: boolean;
}

/** What another thread needs to join a graph. It can be cloned. */
export interface GraphLink {
  readonly address: LevelAddress;
  readonly counters: BigInt64Array;
}

interface Parts {
  readonly store: LevelStore;
  readonly database: Database;
  readonly view: View;
}

export class EmbeddedGraph {
  readonly folder: DataFolder;
  private parts: Parts | null = null;
  /** Why the graph cannot be used; it is thrown when it is touched. */
  private refusal: unknown = null;
  private typesFit = false;
  private wasMadeOnDemand = false;
  private readonly running = new Set<Promise<unknown>>();

  private constructor(
    readonly program: Program,
    private readonly options: GraphOptions,
  ) {
    this.folder = DataFolder.at(options.data);
  }

  /** Opens or creates the graph now, and checks it against the program. */
  static async open(program: Program, options: GraphOptions): Promise<EmbeddedGraph> {
    const graph = new EmbeddedGraph(program, options);
    graph.assemble(await LevelStore.open(graph.folder, options.cache));
    try {
      await graph.transaction(enterGraph);
    } catch (error) {
      await graph.close();
      throw error;
    }
    return graph;
  }

  /**
   * For code that may never touch the graph: nothing is created, and no failure is reported, until it does. Opening
   * from the midst of GCL code takes a thread, so a graph that exists and is likely to be needed is opened ahead.
   */
  static async onDemand(program: Program, options: GraphOptions): Promise<EmbeddedGraph> {
    const graph = new EmbeddedGraph(program, options);
    if (variablesOf(program).length === 0 || !graph.folder.holdsGraph()) return graph;
    try {
      graph.assemble(await LevelStore.open(graph.folder, options.cache));
    } catch (error) {
      graph.refusal = error;
    }
    return graph;
  }

  /** Gives snapshots to other threads, and commits their work. */
  get database(): Database {
    return this.opened().database;
  }

  get link(): GraphLink {
    const { store, database } = this.opened();
    return { address: store.address, counters: database.ids.counters };
  }

  /** Runs `body` on this thread, at once unless another is running, and resolves when its writes are on disk. */
  transaction<T>(body: () => T): Promise<T> {
    const result = this.runToCommit(body);
    const settled: Promise<unknown> = result.catch(() => {}).then(() => this.running.delete(settled));
    this.running.add(settled);
    return result;
  }

  /** Waits for this thread's transactions. Other threads must have left. */
  async close(): Promise<void> {
    while (this.running.size > 0) await Promise.all(this.running);
    const { parts } = this;
    this.parts = null;
    this.refusal = new StoreError("closed", `the graph in ${this.folder.location} has been closed`);
    if (parts === null) return;
    const isUnused = this.wasMadeOnDemand && parts.database.head.version === 0;
    const remove = isUnused ? this.folder.setAside() : null;
    await parts.database.close();
    remove?.();
  }

  private async runToCommit<T>(body: () => T): Promise<T> {
    if (isInTransaction()) await Promise.resolve();
    try {
      return await this.attempt(body, null);
    } catch (error) {
      if (!isConflict(error)) throw error;
      return this.attempt(body, await this.database.beginExclusive());
    }
  }

  private async attempt<T>(body: () => T, given: Snapshot | null): Promise<T> {
    let snapshot = given;
    const begin = (): View => {
      snapshot ??= this.database.begin();
      return this.beginView(snapshot);
    };
    let outcome: Outcome<T>;
    try {
      outcome = runLazily(this.program, begin, () => asEntry(body));
    } catch (error) {
      if (snapshot !== null) await this.database.abort(snapshot);
      throw error;
    }
    if (snapshot === null) return outcome.value;
    await this.database.commit(snapshot, outcome.work.changes, outcome.work.hadChildren);
    this.typesFit = true;
    return outcome.value;
  }

  private beginView(snapshot: Snapshot): View {
    const view = this.opened().view.begin(snapshot);
    try {
      if (!this.typesFit) reconcileTypes(view);
    } catch (error) {
      view.rollback();
      throw GraphFailure.from(error);
    }
    return view;
  }

  private opened(): Parts {
    if (this.parts !== null) return this.parts;
    try {
      if (this.refusal !== null) throw this.refusal;
      this.wasMadeOnDemand = !this.folder.holdsGraph();
      return this.assemble(LevelStore.openBlocking(this.folder, this.options.cache));
    } catch (error) {
      this.refusal = error;
      throw GraphFailure.from(error);
    }
  }

  private assemble({ store, head }: OpenedStore): Parts {
    const database = new Database(store, head);
    const { cache: cacheBytes, audited } = this.options;
    this.parts = { store, database, view: new View(this.program, store, database.ids, { cacheBytes, audited }) };
    return this.parts;
  }
}

/** A worker thread's part in a graph that another thread owns. */
export interface JoinedGraph {
  readonly view: View;
  /** Not needed if the thread is terminated. Either must come before the owner closes the graph. */
  leave(): Promise<void>;
}

export async function joinGraph(program: Program, link: GraphLink, cacheBytes: number): Promise<JoinedGraph> {
  const store = await LevelStore.join(link.address);
  return { view: new View(program, store, new Ids(link.counters), { cacheBytes }), leave: () => store.close() };
}
