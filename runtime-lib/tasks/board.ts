// The life of tasks: queued, run, waiting for their children, finished.
import type { DataFolder } from "../store/disk/folder.ts";
import type { Call, Done } from "./calls.ts";
import type { Spawn } from "./entry.ts";
import { Stopped } from "./failure.ts";
import { History } from "./history.ts";
import type { JobCall } from "./jobs.ts";
import { fractionOf, newProgress } from "./progress.ts";
import { publishError, publishResult, runTask } from "./results.ts";
import { Stopper } from "./stopper.ts";
import { recordOfSpawn, type Status, type TaskRecord } from "./task-record.ts";

export interface BoardOwner {
  /** Runs a call and applies its effects, which may start further tasks. */
  perform(call: Call<JobCall, void>): Promise<Done<void>>;
  taskFailed(task: TaskRecord, thrown: unknown): void;
}

class Task {
  readonly stopper = new Stopper();
  readonly progress = newProgress();
  readonly children = new Set<Task>();
  childCount = 0;
  status: Status = "waiting";
  started: number | null = null;
  hadFailure = false;
  isHidden = false;
  /** Settles when its status is final. */
  finished!: Promise<void>;

  constructor(readonly spawn: Spawn) {}

  get record(): TaskRecord {
    const { status, started } = this;
    return {
      ...recordOfSpawn(this.spawn),
      status,
      started,
      duration: started === null ? null : Date.now() * 1000 - started,
      progress: status === "ended" ? 1 : fractionOf(this.progress),
      children: this.childCount,
      unfinishedChildren: this.children.size,
      isScheduled: this.spawn.isScheduled,
      isHidden: this.isHidden || undefined,
    };
  }
}

export class TaskBoard {
  private readonly unfinished = new Map<number, Task>();
  private knownHistory: History | undefined;
  private isClosed = false;

  constructor(
    private readonly folder: DataFolder,
    private readonly owner: BoardOwner,
  ) {}

  get size(): number {
    return this.unfinished.size;
  }

  nextId(): number {
    return ++this.history.lastId;
  }

  find(id: number): TaskRecord | null {
    return this.unfinished.get(id)?.record ?? this.history.find(id) ?? null;
  }

  running(): TaskRecord[] {
    return Array.from(this.unfinished.values(), (task) => task.record);
  }

  finished(userId: number | null, offset: number, max: number): TaskRecord[] {
    const shown = this.history.latestFirst().filter(({ isHidden }) => !isHidden);
    return shown.filter((record) => userId === null || record.userId === userId).slice(offset, offset + max);
  }

  hide(id: number, isHidden: boolean): void {
    const task = this.unfinished.get(id);
    if (task !== undefined) task.isHidden = isHidden;
  }

  /** Resolves when the task has finished, in whatever way. */
  start(spawn: Spawn): Promise<void> {
    const task = new Task(spawn);
    const parent = this.unfinished.get(spawn.parentId);
    this.unfinished.set(spawn.id, task);
    if (parent !== undefined) {
      parent.children.add(task);
      parent.childCount++;
    }
    if (spawn.isCancelled || this.isClosed || parent?.stopper.reason) task.stopper.stop(cancellation());
    this.tryTo(task, () => this.history.note(task.record));
    task.finished = this.live(task, parent);
    return task.finished;
  }

  /** False if it is unknown, has finished, or is already committing. */
  cancel(id: number, reason: Stopped = cancellation()): boolean {
    const task = this.unfinished.get(id);
    if (task === undefined) return false;
    task.stopper.stop(reason);
    for (const child of task.children) this.cancel(child.spawn.id, reason);
    return !task.stopper.isTooLate;
  }

  /** Cancels every task, and those that are spawned from now on. */
  cancelAll(): void {
    this.isClosed = true;
    for (const id of this.unfinished.keys()) this.cancel(id);
  }

  async idle(): Promise<void> {
    while (this.unfinished.size > 0) await Promise.all(Array.from(this.unfinished.values(), (task) => task.finished));
  }

  private get history(): History {
    this.knownHistory ??= new History(this.folder);
    return this.knownHistory;
  }

  private async live(task: Task, parent: Task | undefined): Promise<void> {
    task.status = await this.work(task);
    this.unfinished.delete(task.spawn.id);
    this.tryTo(task, () => this.history.note(task.record));
    if (parent === undefined) return;
    parent.children.delete(task);
    parent.hadFailure ||= task.status === "error" || task.status === "ended_with_errors";
  }

  private async work(task: Task): Promise<Status> {
    try {
      const { effects } = await this.owner.perform(callOf(task));
      task.hadFailure ||= effects.hadFailedJob;
    } catch (thrown) {
      this.tryTo(task, () => publishError(task.spawn, thrown));
      if (thrown instanceof Stopped && thrown.reason === "cancelled") return "cancelled";
      this.owner.taskFailed(task.record, thrown);
      return "error";
    }
    this.tryTo(task, () => publishResult(task.spawn));
    if (task.children.size > 0) {
      task.status = "await";
      await Promise.all(Array.from(task.children, (child) => child.finished));
      if (task.stopper.reason !== null) return "cancelled";
    }
    return task.hadFailure ? "ended_with_errors" : "ended";
  }

  /** A task must reach its final status, even on a full disk. */
  private tryTo(task: Task, write: () => void): void {
    try {
      write();
    } catch (thrown) {
      task.hadFailure = true;
      const reason = (thrown as NodeJS.ErrnoException).code ?? (thrown as Error).message;
      this.owner.taskFailed(
        task.record,
        new Stopped("crashed", `the task's result or history was not saved: ${reason}`),
      );
    }
  }
}

function callOf(task: Task): Call<JobCall, void> {
  const { id, parentId, userId, functionName, args } = task.spawn;
  return {
    routine: runTask,
    input: { functionName, args },
    actor: { userId, task: { id, parentId, progress: task.progress } },
    name: functionName,
    isTask: true,
    dropsWrites: task.spawn.dropsWrites,
    stopper: task.stopper,
    onState(state): void {
      task.status = state;
      task.started ??= Date.now() * 1000;
    },
  };
}

function cancellation(): Stopped {
  return new Stopped("cancelled", "the task was cancelled");
}
