// Runs a program's entry points on its graph, and sees to what they leave to be done: tasks, schedules and users.
import { defrag } from "../graph/admin/defrag.ts";
import type { EmbeddedGraph } from "../graph/embedded.ts";
import { withEdits } from "../security/accounts.ts";
import { SecurityStore } from "../security/store.ts";
import { backUp, defaultBackupFile } from "../store/admin/backup.ts";
import { fault } from "../values/error.ts";
import { TaskBoard } from "./board.ts";
import type { Call, Done, Executor } from "./calls.ts";
import type { Chore, Services } from "./entry.ts";
import { Stopped } from "./failure.ts";
import type { Schedule } from "./schedules/list.ts";
import { Timetable } from "./schedules/timetable.ts";
import type { TaskRecord } from "./task-record.ts";

/** What `setTimeout` can wait for. */
export const LONGEST_TIMER_MS = 2 ** 31 - 1;

export interface Listener {
  taskFailed(task: TaskRecord, thrown: unknown): void;
  droppedWrites?(functionName: string): void;
}

export type MakeExecutor = (security: SecurityStore, services: Services) => Executor;

export class Engine {
  readonly security: SecurityStore;
  readonly tasks: TaskBoard;
  private readonly timetable = new Timetable();
  private readonly executor: Executor;
  private lastChore: Promise<unknown> = Promise.resolve();

  constructor(
    readonly graph: EmbeddedGraph,
    private readonly listener: Listener,
    makeExecutor: MakeExecutor,
  ) {
    this.security = new SecurityStore(graph.program, graph.folder);
    this.tasks = new TaskBoard(graph.folder, {
      perform: (call) => this.perform(call),
      taskFailed: (task, thrown) => listener.taskFailed(task, thrown),
    });
    this.executor = makeExecutor(this.security, this.services());
  }

  /** Resolves when the call has committed, and its effects are in force. */
  async perform<I, O>(call: Call<I, O>): Promise<Done<O>> {
    const done = await this.executor.execute(call);
    const { spawns, schedules, accounts } = done.effects;
    if (done.droppedWrites) this.listener.droppedWrites?.(call.name);
    if (accounts.length > 0) this.security.update((state) => withEdits(state, accounts));
    if (schedules.length > 0) this.timetable.edit(schedules);
    for (const spawn of spawns) void this.tasks.start(spawn);
    return done;
  }

  /** Copies what is committed while work goes on, and gives the size of the file. */
  backUp(file: string): Promise<number> {
    return this.inTurn(() => backUp(this.graph.database, this.graph.folder, file));
  }

  startSchedules(): void {
    this.timetable.start((schedule) => this.fire(schedule));
  }

  /** Ends the schedules and cancels the tasks. */
  stopBackgroundWork(): void {
    this.timetable.stop();
    this.tasks.cancelAll();
  }

  /** Waits for the tasks, and lets go of the threads and the graph. Other calls must be over. */
  async close(): Promise<void> {
    await this.tasks.idle();
    await this.lastChore;
    await this.executor.close();
    await this.graph.close();
  }

  private async fire({ functionName, args, userId, maxDuration }: Schedule): Promise<void> {
    const id = this.tasks.nextId();
    const spawn = { id, parentId: 0, userId, functionName, args, created: Date.now() * 1000 };
    const cancel = (): void =>
      void this.tasks.cancel(id, new Stopped("cancelled", "the task took longer than its `max_duration`"));
    const timer = maxDuration === null ? undefined : setTimeout(cancel, Math.min(maxDuration / 1000, LONGEST_TIMER_MS));
    await this.tasks.start({ ...spawn, isScheduled: true });
    clearTimeout(timer);
  }

  private services(): Services {
    const { tasks, security } = this;
    return {
      nextTaskId: () => tasks.nextId(),
      findTask: (id) => tasks.find(id),
      unfinishedTasks: () => tasks.running(),
      finishedTasks: (userId, offset, max) => tasks.finished(userId, offset, max),
      cancelTask: (id) => tasks.cancel(id),
      hideTask: (id, isHidden) => tasks.hide(id, isHidden),
      schedules: () => this.timetable.list,
      reserveUserId: () => security.reserveId(),
      issueToken: (userId, generation, validityMs) => security.tokens.issue({ id: userId, generation }, validityMs),
      maintain: (chore) => this.maintain(chore),
    };
  }

  private async maintain(chore: Chore): Promise<void> {
    await (chore === "backup" ? this.backUp(defaultBackupFile()) : this.inTurn(() => defrag(this.graph.database)));
  }

  /** One chore at a time. */
  private inTurn<T>(chore: () => Promise<T>): Promise<T> {
    const result = this.lastChore.then(chore);
    this.lastChore = result.catch(() => {});
    return result.catch((error: Error) => {
      throw fault(error.message);
    });
  }
}
