// `<data>/tasks.jsonl`: a line when a task is queued, and one when it has finished. It keeps the ids going across a
// restart, and the latest tasks known. It is not synced: the graph is what is durable.
import { appendFileSync, existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { DataFolder } from "../store/disk/folder.ts";
import { deleteResult } from "./results.ts";
import { isFinished, type TaskRecord } from "./task-record.ts";

const KEPT = 1000;

export class History {
  lastId = 0;
  /** In the order in which they finished. */
  private readonly finished = new Map<number, TaskRecord>();
  private readonly queued = new Map<number, TaskRecord>();
  private readonly file: string;
  private lines = 0;

  constructor(private readonly folder: DataFolder) {
    this.file = join(folder.path, "tasks.jsonl");
    for (const line of existsSync(this.file) ? readFileSync(this.file, "utf8").split("\n") : []) this.readLine(line);
    // These were under way when the process died.
    for (const record of this.queued.values()) this.remember({ ...record, status: "cancelled" });
  }

  find(id: number): TaskRecord | undefined {
    return this.finished.get(id);
  }

  latestFirst(): TaskRecord[] {
    return [...this.finished.values()].reverse();
  }

  /** Notes a task that has been queued, or has finished. */
  note(record: TaskRecord): void {
    this.remember(record);
    const isDue = this.lines === 0 || this.lines > 2 * (KEPT + this.queued.size) + KEPT;
    if (isDue) this.rewrite();
    else {
      appendFileSync(this.file, `${JSON.stringify(record)}\n`);
      this.lines++;
    }
  }

  private readLine(line: string): void {
    try {
      const read: TaskRecord | { readonly lastId: number } = JSON.parse(line);
      if ("lastId" in read) this.lastId = Math.max(this.lastId, read.lastId);
      else this.remember(read);
    } catch {
      // A crash can cut the last line short.
    }
  }

  private remember(record: TaskRecord): void {
    this.lastId = Math.max(this.lastId, record.id);
    if (!isFinished(record)) return void this.queued.set(record.id, record);
    this.queued.delete(record.id);
    this.finished.set(record.id, record);
    for (const oldest of this.finished.values()) {
      if (this.finished.size <= KEPT) return;
      this.finished.delete(oldest.id);
      // Nobody has asked for these, and a schedule would fill the disk with them.
      if (oldest.isScheduled) deleteResult(oldest);
    }
  }

  private rewrite(): void {
    const lines = [{ lastId: this.lastId }, ...this.finished.values(), ...this.queued.values()];
    this.folder.refuseForeign();
    mkdirSync(this.folder.path, { recursive: true });
    writeFileSync(`${this.file}.partial`, lines.map((line) => `${JSON.stringify(line)}\n`).join(""));
    renameSync(`${this.file}.partial`, this.file);
    this.lines = lines.length;
  }
}
