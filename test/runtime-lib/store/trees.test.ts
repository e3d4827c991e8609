import type { Collection } from "../../../runtime-lib/store/collection.ts";
import { ByteWriter } from "../../../runtime-lib/store/encoding/bytes.ts";
import type { NodeTable } from "../../../runtime-lib/store/node-table.ts";
import type { Key } from "../../../runtime-lib/store/tree/columns.ts";
import { seededRandom } from "../../support/random.ts";
import { closeWithoutLeaks, MemoryStore, openDatabase, tableOn } from "./memory-store.ts";

type Value = number | string;
type Model = Map<Key, Value>;

const KEY_KINDS: Record<string, (n: number) => Key> = {
  numbers: (n) => n * 3 - 1000,
  "wide integers": (n) =>
    n % 3 === 0 ? n : BigInt(n % 3 === 1 ? n : -n) * 2n ** 40n + (n % 3 === 1 ? 1n : -1n) * 2n ** 60n,
  strings: (n) => `${String(n).padStart(6, "0")}${n % 50 === 0 ? "€" : "é"}`,
  // Some are the start of others, and some differ only far from what their neighbours share.
  "Latin-1 strings": (n) => (n === 0 ? "" : `${n % 7}/${"\0ÿ".repeat(n % 5)}${n.toString(3)}`),
  // Few of these fit in a page, so the tree grows tall.
  "long strings": (n) => String(n).padStart(6, "0").padEnd(1500, "."),
};

function valueHere(tree: Collection): Value {
  const value = tree.valueAt(tree.leaf, tree.index);
  return typeof value === "number" ? value : value.bytes.toString("utf8", value.start, value.end);
}

function expectSame(table: NodeTable, id: number, model: Model, probes: Key[]) {
  const tree = table.collection(id)!;
  const keys = [...model.keys()].sort((a, b) => (a < b ? -1 : 1));
  const found: [Key, Value][] = [];
  for (let more = tree.first(); more; more = tree.ceiling(tree.key, false)) found.push([tree.key, valueHere(tree)]);
  expect([tree.size, found.length]).toEqual([keys.length, keys.length]);
  expect(found.findIndex(([key, value], i) => key !== keys[i] || value !== model.get(key))).toBe(-1);
  for (const probe of probes) {
    const rank = keys.filter((key) => key < probe).length;
    const at = (isFound: boolean) => (isFound ? tree.key : undefined);
    expect([tree.rank(probe, false), at(tree.floor(probe, false)), at(tree.ceiling(probe, true))]).toEqual([
      rank,
      keys[rank - 1],
      keys[rank],
    ]);
    expect([at(tree.select(rank)), at(tree.last()), tree.find(probe)]).toEqual([
      keys[rank],
      keys.at(-1),
      model.has(probe),
    ]);
  }
}

test.each(Object.keys(KEY_KINDS))("a tree with %s as keys follows a model under a tiny cache", async (kind) => {
  const random = seededRandom(kind.length);
  const keyOf = KEY_KINDS[kind];
  const span = kind === "long strings" ? 600 : 4000;
  const store = new MemoryStore();
  let database = await openDatabase(store);
  let table = tableOn(database, 100_000);
  const first = database.begin();
  table.begin(first);
  const id = table.createCollection(1).node;
  await database.commit(first, table.finish());
  let committed: Model = new Map();

  for (let round = 0; round < 40; round++) {
    const snapshot = database.begin();
    const model = new Map(committed);
    table.begin(snapshot);
    for (let burst = 0; burst < 3; burst++) {
      const [action, stride, valueKind] = [random(20), [1, 1, -1, 37][random(4)], random(4)];
      for (let left = random(span / 2), n = random(span); left > 0; left--, n = (n + stride + span) % span) {
        if (table.needsRelief) table.relieve();
        const tree = table.collection(id)!;
        if (action < 7) {
          if (tree.remove(keyOf(n)) !== model.delete(keyOf(n))) throw new Error(`wrong answer for ${n}`);
          continue;
        }
        const value = valueKind > 0 ? random(1000) / valueKind : "r".repeat(random(100) === 0 ? 3000 + n : random(40));
        tree.put(keyOf(n), typeof value === "number" ? value : new ByteWriter(Buffer.from(value)));
        model.set(keyOf(n), value);
      }
      if (action === 0) {
        table.collection(id)!.clear();
        model.clear();
      }
    }
    expectSame(
      table,
      id,
      model,
      Array.from({ length: 5 }, () => keyOf(random(span))),
    );
    if (random(4) === 0) {
      table.rollback();
      await database.abort(snapshot);
    } else {
      await database.commit(snapshot, table.finish());
      committed = model;
    }
    if (random(5) > 0) continue;
    await closeWithoutLeaks(database);
    database = await openDatabase(store);
    table = tableOn(database, 100_000);
  }
  await closeWithoutLeaks(database);
});

test("a lookup in a large tree reads one page of each level", async () => {
  const store = new MemoryStore();
  const database = await openDatabase(store);
  const writer = tableOn(database);
  const snapshot = database.begin();
  writer.begin(snapshot);
  const tree = writer.createCollection(1);
  for (let i = 0; i < 300_000; i++) tree.put(i, i / 2);
  await database.commit(snapshot, writer.finish());

  const reader = tableOn(database);
  reader.begin(database.begin());
  store.reads = 0;
  const read = reader.collection(tree.node)!;
  expect([read.size, read.rank(280_000, false), read.find(280_000) && valueHere(read)]).toEqual([
    300_000, 280_000, 140_000,
  ]);
  expect(store.reads).toBe(3);
});
