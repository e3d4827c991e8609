import type { Database } from "../../../runtime-lib/store/database.ts";
import { ByteWriter } from "../../../runtime-lib/store/encoding/bytes.ts";
import { seal } from "../../../runtime-lib/store/encoding/checksum.ts";
import { isConflict } from "../../../runtime-lib/store/errors.ts";
import type { NodeTable } from "../../../runtime-lib/store/node-table.ts";
import { seededRandom } from "../../support/random.ts";
import { closeWithoutLeaks, MemoryStore, openDatabase, tableOn } from "./memory-store.ts";

function begin(database: Database, table = tableOn(database, 50_000), snapshot = database.begin()) {
  table.begin(snapshot);
  return { table, snapshot, commit: () => database.commit(snapshot, table.finish()) };
}

function fill(table: NodeTable, id: number, count: number, value: number) {
  for (let key = 0; key < count; key++) {
    if (table.needsRelief) table.relieve();
    table.collection(id)!.put(key, key === 0 ? value : Math.sin(key + value));
  }
}

function firstValue(table: NodeTable, id: number) {
  const tree = table.collection(id)!;
  return tree.first() ? (tree.valueAt(tree.leaf, tree.index) as number) : null;
}

async function withNodes(count: number, entries: number, store = new MemoryStore()) {
  const database = await openDatabase(store);
  const { table, commit } = begin(database);
  const ids = Array.from({ length: count }, () => table.createCollection(1).node);
  for (const id of ids) fill(table, id, entries, 0);
  await commit();
  return { store, database, ids };
}

test("transactions that write different nodes of one page both commit", async () => {
  const { database, ids } = await withNodes(2, 3);
  const [first, second] = [begin(database), begin(database)];
  fill(first.table, ids[0], 3, 1);
  fill(second.table, ids[1], 20_000, 2);
  await first.commit();
  await second.commit();
  const { table, commit } = begin(database);
  expect(ids.map((id) => firstValue(table, id))).toEqual([1, 2]);
  await commit();
  await closeWithoutLeaks(database);
});

test("the second writer of a node is refused even if it wrote the same, and leaves no page behind", async () => {
  const { database, ids } = await withNodes(1, 3);
  const [first, second] = [begin(database), begin(database)];
  for (const { table } of [first, second]) fill(table, ids[0], 20_000, 1);
  await first.commit();
  await expect(second.commit()).rejects.toMatchObject({ code: "conflict" });
  await closeWithoutLeaks(database);
});

test("a snapshot stays readable while later commits replace all its pages", async () => {
  const { database, ids } = await withNodes(1, 5000);
  const reader = begin(database);
  for (let value = 1; value <= 3; value++) {
    const { table, commit } = begin(database);
    fill(table, ids[0], 5000, value);
    await commit();
  }
  expect(firstValue(reader.table, ids[0])).toBe(0);
  await reader.commit();
  await closeWithoutLeaks(database);
});

test("commits that follow each other closely share a write, and see each other before it", async () => {
  const { store, database, ids } = await withNodes(1, 3);
  const before = store.writes;
  const commits = Array.from({ length: 50 }, () => {
    const { table, commit } = begin(database);
    fill(table, ids[0], 1, firstValue(table, ids[0])! + 1);
    return commit();
  });
  const reader = begin(database);
  expect([firstValue(reader.table, ids[0]), store.writes]).toEqual([50, before]);
  await reader.commit();
  expect(store.writes).toBe(before + 1);
  await Promise.all(commits);
  await closeWithoutLeaks(database);
});

test("an exclusive transaction cannot lose", async () => {
  const { database, ids } = await withNodes(1, 3);
  const winner = begin(database, undefined, await database.beginExclusive());
  const loser = begin(database);
  fill(loser.table, ids[0], 1, 7);
  const lost = loser.commit().catch(isConflict);
  await new Promise((resolve) => setTimeout(resolve, 5));
  fill(winner.table, ids[0], 1, 8);
  await winner.commit();
  expect(await lost).toBe(true);
  expect(firstValue(begin(database).table, ids[0])).toBe(8);
});

test.each([1, 2, 3])("interleaved transfers keep their total (seed %i)", async (seed) => {
  const random = seededRandom(seed);
  const { database, ids } = await withNodes(600, 1);
  const model = new Map(ids.map((id) => [id, 0]));
  let conflicts = 0;
  async function client() {
    const table = tableOn(database, 200_000);
    for (let i = 0; i < 40; i++) {
      const { commit } = begin(database, table);
      const [from, to, amount] = [ids[random(6) * 100], ids[random(6) * 100 + 1], random(100)];
      fill(table, from, random(3) === 0 ? 500 : 1, firstValue(table, from)! - amount);
      for (let wait = random(3); wait > 0; wait--) await new Promise((resolve) => setImmediate(resolve));
      fill(table, to, 1, firstValue(table, to)! + amount);
      table.createCollection(1).put(0, 0);
      try {
        await commit();
        model.set(from, model.get(from)! - amount).set(to, model.get(to)! + amount);
      } catch (error) {
        if (!isConflict(error)) throw error;
        conflicts++;
      }
    }
  }
  await Promise.all([client(), client(), client(), client()]);
  const { table, commit } = begin(database);
  expect(ids.map((id) => firstValue(table, id))).toEqual([...model.values()]);
  expect(table.slots.size).toBe(600 + 160 - conflicts);
  expect(conflicts).toBeGreaterThan(0);
  await commit();
  await closeWithoutLeaks(database);
});

describe.each([false, true])("when a write fails (and lands all the same: %s)", (lands) => {
  /** Gives the last value that was acknowledged. */
  async function work(database: Database, ids: number[]) {
    const reader = begin(database);
    let acknowledged = 0;
    for (const value of [1, 2, 3]) {
      const { table, snapshot, commit } = begin(database);
      try {
        for (const id of ids) fill(table, id, value === 2 ? 10 : 6000, value);
        await commit();
        acknowledged = value;
      } catch (error) {
        expect(error).toMatchObject({ code: "unwritable" });
        table.rollback();
        await database.abort(snapshot);
        break;
      }
    }
    expect(firstValue(reader.table, ids[0])).toBe(0);
    await database.close();
    return acknowledged;
  }

  test("at each write in turn, the store reopens with whole commits and nothing else", async () => {
    const trial = await withNodes(2, 100);
    const { writes } = trial.store;
    await work(trial.database, trial.ids);
    expect(trial.store.writes - writes).toBeGreaterThan(8);
    for (let failing = writes + 1; failing <= trial.store.writes; failing++) {
      const { store, database, ids } = await withNodes(2, 100);
      Object.assign(store, { failsFrom: failing, failedWriteLands: lands });
      const acknowledged = await work(database, ids);
      store.failsFrom = Infinity;
      const reopened = await openDatabase(store);
      const { table, commit } = begin(reopened);
      const [left, right] = ids.map((id) => firstValue(table, id));
      expect(left).toBe(right);
      expect(lands ? [acknowledged, acknowledged + 1] : [acknowledged]).toContain(left);
      await commit();
      await closeWithoutLeaks(reopened);
    }
  });
});

test("series that are filled in turn, and outgrow the cache together, are not rewritten in every round", async () => {
  const { database, ids } = await withNodes(100, 0);
  const { table, commit } = begin(database, tableOn(database, 500_000));
  for (let key = 0; key < 1000; key++) {
    for (const id of ids) {
      if (table.needsRelief) table.relieve();
      table.collection(id)!.put(key, Math.sin(key + id));
    }
  }
  await commit();
  expect(database.ids.next("page")).toBeLessThan(10_000);
  await closeWithoutLeaks(database);
});

test("the ids of the pages that a crash left are not used again", async () => {
  const { store, database, ids } = await withNodes(1, 3);
  fill(begin(database).table, ids[0], 20_000, 1);
  const highest = Math.max(...store.pages.keys());
  const reopened = await openDatabase(store);
  expect(store.pages.has(highest)).toBe(false);
  expect(reopened.ids.next("page")).toBeGreaterThan(highest);
});

test("the head names the format too, in case the stamp file is lost", async () => {
  const store = new MemoryStore();
  store.notes.set("head", seal(new ByteWriter(Buffer.from('{"format":2}'))));
  await expect(openDatabase(store)).rejects.toMatchObject({ code: "newer-format" });
});

test("a flipped bit or a lost page is an error that names the page", async () => {
  const { store, database, ids } = await withNodes(1, 500);
  const [page] = store.pages.keys();
  store.pages.get(page)![5] ^= 4;
  expect(() => firstValue(begin(database).table, ids[0])).toThrow(
    `the graph in memory is damaged: page ${page} fails its checksum`,
  );
  store.pages.delete(page);
  expect(() => firstValue(begin(database).table, ids[0])).toThrow(`page ${page} is missing`);
});
