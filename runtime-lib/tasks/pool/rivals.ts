// Calls of one function tend to write the same nodes. Run side by side, half of them would lose and be run again, and
// each thread would have to decode the pages that the other wrote. So after a conflict they take turns for a while.

/** How long they do. Then they try running side by side again. */
const TRUCE_MS = 500;
/** Nobody waits longer than this for one call, so slow calls still overlap. */
const LONGEST_TURN_MS = 20;

export type EndTurn = () => void;

export class Rivals {
  private readonly lines = new Map<string, Line>();

  noteConflict(name: string): void {
    const line = this.lines.get(name) ?? new Line();
    line.until = performance.now() + TRUCE_MS;
    this.lines.set(name, line);
  }

  /** Nothing, unless calls of the function are taking turns. */
  turnOf(name: string): Promise<EndTurn> | undefined {
    const line = this.lines.get(name);
    if (line === undefined || performance.now() < line.until) return line?.join();
    this.lines.delete(name);
    return undefined;
  }
}

class Line {
  until = 0;
  private last: Promise<void> = Promise.resolve();

  join(): Promise<EndTurn> {
    const earlier = this.last;
    let pass!: () => void;
    this.last = new Promise((resolve) => {
      pass = resolve;
    });
    return earlier.then(() => {
      const timer = setTimeout(pass, LONGEST_TURN_MS);
      return () => {
        clearTimeout(timer);
        pass();
      };
    });
  }
}
