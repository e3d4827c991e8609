import path from "node:path";
import { defrag } from "../../../runtime-lib/graph/admin/defrag.ts";
import { verify } from "../../../runtime-lib/graph/admin/verify.ts";
import { EmbeddedGraph } from "../../../runtime-lib/graph/embedded.ts";
import { Node, type NodeGeo, type NodeIndex, type NodeList, type NodeTime } from "../../../runtime-lib/graph/nodes.ts";
import { setWorkerScript } from "../../../runtime-lib/threads/workers.ts";
import { builtin } from "../../../runtime-lib/types/builtin.ts";
import { anything } from "../../../runtime-lib/types/type.ts";
import { GclArray } from "../../../runtime-lib/values/array.ts";
import { Geo } from "../../../runtime-lib/values/geo.ts";
import { compare } from "../../../runtime-lib/values/order.ts";
import { Time } from "../../../runtime-lib/values/time.ts";
import { ROOT, ScratchProject } from "../../support/project.ts";
import { seededRandom } from "../../support/random.ts";
import { closeWithoutLeaks } from "../store/memory-store.ts";
import { awaitJobs, declare, program, TestGraph } from "./harness.ts";

setWorkerScript(path.join(ROOT, "lib/runtime-lib/worker.js"));

const series = declare<NodeTime>("series", builtin.nodeTime);
const list = declare<NodeList>("list", builtin.nodeList);
const places = declare<NodeGeo>("places", builtin.nodeGeo);
const names = declare<NodeIndex>("names", builtin.nodeIndex.of(builtin.String, anything));
const mixed = declare<NodeIndex>("mixed", builtin.nodeIndex);

interface Keyed extends Iterable<[unknown, unknown]> {
  set(key: never, value: unknown): unknown;
  get(key: never): unknown;
  remove(key: never): unknown;
  removeAll(): void;
  size(): number;
}

function keyedSeries(): Keyed {
  const stored = series.value;
  return Object.assign(Object.create(null), {
    set: (time: Time, value: unknown) => stored.setAt(time, value),
    get: (time: Time) => stored.getAt(time),
    remove: (time: Time) => stored.removeAt(time),
    removeAll: () => stored.removeAll(),
    size: () => stored.size(),
    [Symbol.iterator]: () => stored[Symbol.iterator](),
  });
}

const COLLECTIONS: { open(): Keyed; key(n: number): unknown }[] = [
  { open: keyedSeries, key: (n) => new Time(n * 1000) },
  { open: () => list.value, key: (n) => (n % 50 === 0 ? 2n ** 60n + BigInt(n) : n - 100) },
  { open: () => places.value, key: (n) => new Geo(n * 104_729, (n * 7_000_003) % 2 ** 32) },
  { open: () => names.value, key: (n) => `name ${n}` },
  { open: () => mixed.value, key: (n) => [n, n + 0.5, `${n}`, new Time(n)][n % 4] },
];

/** A primitive, or an array that is stored in the entry itself or in a node. */
type Expected = number | string | null | { items: number[]; inNode: boolean };
type Model = Map<number, Expected>[];

function arrayIn(stored: unknown) {
  return (stored instanceof Node ? stored.resolve() : stored) as GclArray<number>;
}

function describeStored(stored: unknown): Expected {
  if (typeof stored !== "object" || stored === null) return stored as Expected;
  return { items: [...arrayIn(stored)], inNode: stored instanceof Node };
}

function make(expected: Expected) {
  if (typeof expected !== "object" || expected === null) return expected;
  const array = GclArray.from(expected.items);
  return expected.inNode ? Node.new(builtin.node, array) : array;
}

function expectModel(model: Model) {
  for (const [i, { open, key }] of COLLECTIONS.entries()) {
    const expected = [...model[i]].map(([n, value]) => [key(n), value]).sort(([a], [b]) => compare(a, b));
    const found = [...open()];
    expect([open().size(), found.length]).toEqual([expected.length, expected.length]);
    expect(found.findIndex(([stored], at) => compare(stored, expected[at][0]) !== 0)).toBe(-1);
    expect(JSON.stringify(found.map(([, value]) => describeStored(value)))).toBe(
      JSON.stringify(expected.map(([, value]) => value)),
    );
  }
}

function copyOf(model: Model): Model {
  return model.map((entries) => new Map(JSON.parse(JSON.stringify([...entries]))));
}

function changeAtRandom(model: Model, random: (limit: number) => number, among = [0, 1, 2, 3, 4], steps = 1500) {
  // The arrays in these locals must stay the stored ones, whatever is evicted meanwhile.
  const held: [GclArray<number>, number[]][] = [];
  for (let step = 0; step < steps; step++) {
    const i = among[random(among.length)];
    const n = random(700);
    const [collection, key] = [COLLECTIONS[i].open(), COLLECTIONS[i].key(n) as never];
    const known = model[i].get(n);
    const action = random(1000);
    if (action < 450) {
      const items = Array.from({ length: random(60) === 0 ? 2000 : random(4) }, () => random(100_000));
      const value = [n + 0.25, `text ${n}`, null, { items, inNode: false }, { items, inNode: true }][random(5)];
      const stored = collection.set(key, make(value));
      model[i].set(n, value);
      if (typeof value === "object" && value !== null && random(10) === 0) held.push([arrayIn(stored), items]);
    } else if (action < 550) {
      collection.remove(key);
      model[i].delete(n);
    } else if (action < 750 && typeof known === "object" && known !== null) {
      held.push([arrayIn(collection.get(key)), known.items]);
    } else if (action < 999 && held.length > 0) {
      const [array, items] = held[random(held.length)];
      array.add(step);
      items.push(step);
    } else if (action === 999 && random(3) === 0) {
      collection.removeAll();
      model[i].clear();
    }
  }
}

test.each([1, 2])(
  "random changes, rollbacks and reopenings under a tiny cache follow a model (seed %i)",
  async (seed) => {
    const random = seededRandom(seed);
    const options = { data: new ScratchProject().path("data"), cache: 300_000 };
    let graph = await EmbeddedGraph.open(program, options);
    let committed: Model = COLLECTIONS.map(() => new Map());
    for (let round = 0; round < 8; round++) {
      const model = copyOf(committed);
      const rollsBack = random(4) === 0;
      const done = graph.transaction(() => {
        changeAtRandom(model, random);
        if (rollsBack) throw new Error("undo");
      });
      if (rollsBack) await expect(done).rejects.toThrow("undo");
      else committed = await done.then(() => model);
      if (random(4) === 0) await defrag(graph.database);
      if (random(3) === 0) graph = await graph.close().then(() => EmbeddedGraph.open(program, options));
      await graph.transaction(() => expectModel(committed));
    }
    expect((await verify(graph.database)).problems).toEqual([]);
    await graph.close();
  },
);

test("two views that write at once, with jobs and defrag, follow a model", async () => {
  const random = seededRandom(1);
  const first = await TestGraph.open(300_000);
  const views = [first, new TestGraph(first.database, 200_000)];
  const model: Model = COLLECTIONS.map(() => new Map());
  await first.run(() => expectModel(model));
  for (let round = 0; round < 8; round++) {
    const order = [0, 1, 2, 3, 4].map((i) => (i + round) % 5);
    const steps = [3, 40, 400][random(3)];
    const change = (among: number[]) => () => changeAtRandom(model, random, among, steps);
    const [before, old] = [first.database.begin(), copyOf(model)];
    const snapshots = views.map(() => first.database.begin());
    await Promise.all([
      views[round % 2].run(change(order.slice(0, 2)), snapshots[0]),
      views[1 - (round % 2)].run(() => {
        change(order.slice(2))();
        awaitJobs("strict", change([order[2]]), change([order[3]]));
        change(order.slice(2))();
      }, snapshots[1]),
      random(3) === 0 && defrag(first.database),
    ]);
    await views[random(2)].run(() => expectModel(old), before);
    await views[random(2)].run(() => expectModel(model));
  }
  await closeWithoutLeaks(first.database);
});
