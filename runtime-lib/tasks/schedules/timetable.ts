// Holds the list of schedules, and once it is started, fires them.
import { type Schedule, type ScheduleEdit, withScheduleEdits } from "./list.ts";
import { nextDue } from "./rhythm.ts";

/** Timers do not follow the system's clock when that is set, or the machine sleeps, so none runs longer than this. */
const LONGEST_WAIT_MS = 1000;

/** Starts a run, and resolves when it has finished. */
export type Fire = (schedule: Schedule) => Promise<void>;

export class Timetable {
  list: readonly Schedule[] = [];
  private fire: Fire | null = null;
  private timer: NodeJS.Timeout | undefined;
  /** The keys of the entries that have a run under way. */
  private readonly running = new Set<number>();

  edit(edits: readonly ScheduleEdit[]): void {
    this.list = withScheduleEdits(this.list, edits);
    this.tick();
  }

  start(fire: Fire): void {
    this.fire = fire;
    this.tick();
  }

  stop(): void {
    this.fire = null;
    clearTimeout(this.timer);
  }

  private tick(): void {
    clearTimeout(this.timer);
    if (this.fire === null) return;
    const now = Date.now() * 1000;
    this.list = this.list.map((each) => (each.isActive && each.next <= now ? this.runIfFree(each, now) : each));
    const waits = this.list.filter(({ isActive }) => isActive).map(({ next }) => (next - now) / 1000);
    if (waits.length > 0) this.timer = setTimeout(() => this.tick(), Math.ceil(Math.min(LONGEST_WAIT_MS, ...waits)));
  }

  private runIfFree(schedule: Schedule, now: number): Schedule {
    const { key, rhythm, start, runs } = schedule;
    const next = nextDue(rhythm, start, now + 1);
    if (this.running.has(key)) return { ...schedule, next };
    this.running.add(key);
    void this.fire!(schedule).then(() => this.running.delete(key));
    return { ...schedule, next, runs: runs + 1 };
  }
}
