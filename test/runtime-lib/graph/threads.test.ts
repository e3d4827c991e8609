import path from "node:path";
import { ROOT, ScratchProject, succeeded } from "../../support/project.ts";

test("worker threads share a graph without a lost update, and a terminated one leaves nothing behind", async () => {
  const { stdout } = succeeded(
    await new ScratchProject().node([path.join(ROOT, "test/runtime-lib/graph/threads.mjs")]),
  );
  const found = JSON.parse(stdout);
  expect(found).toMatchObject({ balances: found.expected, bulk: 0, notesLeft: 0, problems: [] });
  expect(found.reruns).toBeGreaterThan(0);
  expect(found.strandedNotes).toBeGreaterThan(0);
  expect(found.backedUp.reduce((sum: number, balance: number) => sum + balance)).toBe(0);
});
