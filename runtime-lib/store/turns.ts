const STEPS_PER_LOOK = 256;
const TURN_MS = 10;

/** Lets a long job on the main thread make way for others now and then: `if (turns.isOver()) await turns.next()`. */
export class Turns {
  private steps = 0;
  private began = Date.now();

  /** `steps` is how much work was done since the last call, in entries. */
  isOver(steps = 1): boolean {
    this.steps += steps;
    if (this.steps < STEPS_PER_LOOK) return false;
    this.steps = 0;
    return Date.now() - this.began >= TURN_MS;
  }

  async next(): Promise<void> {
    await new Promise((resolve) => setImmediate(resolve));
    this.began = Date.now();
  }
}
