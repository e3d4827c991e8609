const pending = new Set<() => void>();

/** Asks for one call of `finish` when the running entry point ends, by an error too, and before it commits. */
export function onEntryEnd(finish: () => void): void {
  pending.add(finish);
}

/** Makes those calls. All are made, and the first failure is thrown. */
export function endEntry(): void {
  const failures: unknown[] = [];
  for (const finish of pending) {
    pending.delete(finish);
    try {
      finish();
    } catch (error) {
      failures.push(error);
    }
  }
  if (failures.length > 0) throw failures[0];
}
