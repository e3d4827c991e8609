// Drives the graph from a test, without the compiler: a program with a few variables, and a database in memory.
import "../../../runtime-lib/libraries/core.gen.ts";
import { enterGraph } from "../../../runtime-lib/graph/current.ts";
import { forkTransaction, mergeJobs } from "../../../runtime-lib/graph/jobs/fork.ts";
import type { MergeStrategy } from "../../../runtime-lib/graph/jobs/merge.ts";
import { runJob, runLazily } from "../../../runtime-lib/graph/transaction.ts";
import { variable } from "../../../runtime-lib/graph/variables.ts";
import { View } from "../../../runtime-lib/graph/view.ts";
import type { Database } from "../../../runtime-lib/store/database.ts";
import { Program } from "../../../runtime-lib/types/program.ts";
import type { Type } from "../../../runtime-lib/types/type.ts";
import { MemoryStore, openDatabase } from "../store/memory-store.ts";

export const program = new Program({ dialect: 7, modules: [], libraries: [] });

export function declare<T>(name: string, type: Type) {
  return variable<T>(program, "test", name, type);
}

export class TestGraph {
  readonly view: View;

  constructor(
    readonly database: Database,
    cacheBytes: number,
  ) {
    this.view = new View(program, database.store, database.ids, { cacheBytes });
  }

  static async open(cacheBytes = 1 << 20, store = new MemoryStore()) {
    return new TestGraph(await openDatabase(store), cacheBytes);
  }

  async run<T>(body: () => T, snapshot = this.database.begin()): Promise<T> {
    try {
      const { value, work } = runLazily(this.view.program, () => this.view.begin(snapshot), body);
      await this.database.commit(snapshot, work.changes, work.hadChildren);
      return value;
    } catch (error) {
      await this.database.abort(snapshot);
      throw error;
    }
  }
}

/** As `await` does, on this thread. A job that throws is left out. */
export function awaitJobs(strategy: MergeStrategy, ...jobs: (() => unknown)[]) {
  const view = enterGraph().sibling(40_000);
  const fork = forkTransaction();
  const works = jobs.flatMap((job) => {
    try {
      return runJob(view, fork, job).work;
    } catch (error) {
      if ((error as Error).message !== "job failed") throw error;
      return [];
    }
  });
  mergeJobs(fork, works, strategy);
}
