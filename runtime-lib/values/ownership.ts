// How the graph learns of changes: a stored object knows its owner, and every write tells it.

/** The place in the graph that holds an object, with everything inside it. */
export interface Owner {
  /**
   * Something that it owns changes now: no other graph access comes between this call and the write. It goes by what
   * is `written` to keep count of its memory.
   */
  touch(written?: unknown): void;
  /**
   * Takes in a value, at any depth, and returns what to keep: the value itself, or a copy of what is owned already.
   * Throws, and changes nothing, if the value cannot be stored, or if it contains the `holder` that it is to go in.
   */
  adopt<T>(value: T, holder: Ownable): T;
  /** Lets go of a value that it held, at any depth. */
  release(value: unknown): void;
}

export interface Ownable {
  $owner: Owner | null;
}

/** For a write that moves no object in or out of `holder`: `point.x = edit(point, 1)`. */
export function edit<T>(holder: Ownable, value: T): T {
  if (holder.$owner !== null) holder.$owner.touch(value);
  return value;
}

/** For any other write: `home.pet = replace(home, pet, home.pet)`. Null stands for nothing coming in, or going out. */
export function replace<T>(holder: Ownable, value: T, previous: unknown): T {
  return holder.$owner === null ? value : replaceOwned(holder, holder.$owner, value, previous);
}

function replaceOwned<T>(holder: Ownable, owner: Owner, value: T, previous: unknown): T {
  owner.touch();
  if (value === previous) return value;
  // Releasing comes first, so that `list.next = list.next.next` moves the object instead of copying it.
  owner.release(previous);
  try {
    return owner.adopt(value, holder);
  } catch (error) {
    owner.adopt(previous, holder);
    throw error;
  }
}
