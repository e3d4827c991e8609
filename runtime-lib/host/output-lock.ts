// A pipe takes a long write in parts, between which another thread's would land. So threads take turns.

const FREE = -1;
const MAIN_THREAD = 0;
/** The main thread must not wait for ever: it is the one that frees the lock of a thread that was terminated. */
const MAIN_PATIENCE_MS = 500;

/** Shared: the id of the thread that is writing. Null while there is only one. */
let lock: Int32Array | null = null;
let self = MAIN_THREAD;

/** On the main thread: what to give to `joinOutput`. */
export function shareOutput(): Int32Array {
  lock ??= new Int32Array(new SharedArrayBuffer(4)).fill(FREE);
  return lock;
}

export function joinOutput(shared: Int32Array, threadId: number): void {
  lock = shared;
  self = threadId;
}

export function withOutputLock(write: () => void): void {
  try {
    if (lock !== null) acquire(lock);
    write();
  } finally {
    releaseOutputOf(self);
  }
}

/** Does nothing unless that thread has the lock. */
export function releaseOutputOf(threadId: number): void {
  if (lock !== null && Atomics.compareExchange(lock, 0, threadId, FREE) === threadId) Atomics.notify(lock, 0);
}

function acquire(shared: Int32Array): void {
  for (;;) {
    const holder = Atomics.compareExchange(shared, 0, FREE, self);
    if (holder === FREE || holder === self) return;
    if (Atomics.wait(shared, 0, holder, self === MAIN_THREAD ? MAIN_PATIENCE_MS : Infinity) === "timed-out") return;
  }
}
