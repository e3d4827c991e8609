import { defrag } from "../../../runtime-lib/graph/admin/defrag.ts";
import { Node, type NodeIndex, NodeList } from "../../../runtime-lib/graph/nodes.ts";
import { builtin } from "../../../runtime-lib/types/builtin.ts";
import { anything } from "../../../runtime-lib/types/type.ts";
import { GclArray } from "../../../runtime-lib/values/array.ts";
import { seededRandom } from "../../support/random.ts";
import { closeWithoutLeaks, type MemoryStore } from "../store/memory-store.ts";
import { awaitJobs, declare, TestGraph } from "./harness.ts";

const box = declare<Node>("box", builtin.node);
const counter = declare<number | null>("counter", builtin.int.orNull);
const log = declare<NodeList>("log", builtin.nodeList);
const scores = declare<NodeIndex<number>>("scores", builtin.nodeIndex.of(builtin.int, anything));

let graph: TestGraph;
beforeEach(async () => {
  graph = await TestGraph.open(100_000);
});
afterEach(() => closeWithoutLeaks(graph.database));

const values = (list: NodeList) => Array.from(list, ([, value]) => value);

function fill(list: NodeList, count: number) {
  for (let i = 0; i < count; i++) list.add(Math.sin(i) + 2);
  return list;
}

test("a job sees its parent's uncommitted writes and nothing of its siblings", async () => {
  const seen: unknown[] = [];
  await graph.run(() => {
    counter.value = 1;
    counter.value = 2;
    awaitJobs(
      "strict",
      () => box.value.set(counter.value! * 10),
      () => seen.push(box.value.resolve()),
    );
    seen.push(box.value.resolve());
  });
  expect([...seen, await graph.run(() => box.value.resolve())]).toEqual([null, 20, 20]);
});

test("large jobs commit with their parent, and a failed one leaves nothing", async () => {
  const made: NodeList[] = [];
  await graph.run(() => {
    fill(log.value, 5000);
    const make = () => made.push(fill(NodeList.new(builtin.nodeList), 8000));
    awaitJobs(
      "strict",
      make,
      make,
      () => fill(log.value, 8000),
      () => {
        fill(log.value, 8000);
        throw new Error("job failed");
      },
    );
  });
  expect(await graph.run(() => [...made, log.value].map((list) => values(list).length))).toEqual([8000, 8000, 13_000]);
});

test("a transaction that ends as it began leaves none of the pages that it wrote early", async () => {
  graph = await TestGraph.open(64 << 20);
  await graph.run(() => log.value);
  await graph.run(() => fill(log.value, 500_000).removeAll());
  expect((graph.database.store as MemoryStore).writes).toBeGreaterThan(1);
});

test("a parent that fails takes its jobs' writes with it", async () => {
  const failing = graph.run(() => {
    awaitJobs("strict", () => fill(log.value, 8000));
    throw new Error("undo");
  });
  await expect(failing).rejects.toThrow("undo");
  expect(await graph.run(() => log.value.size())).toBe(0);
});

test("under strict, one conflict drops every job's writes, even where a job wrote what was there", async () => {
  await graph.run(() => {
    counter.value = 1;
    const set = (value: number) => () => {
      counter.value = value;
    };
    expect(() => awaitJobs("strict", set(1), set(2), () => fill(log.value, 8000))).toThrow(
      "conflict: two jobs wrote the module variable `test::counter`",
    );
    expect([counter.value, log.value.size()]).toEqual([1, 0]);
  });
});

test("appends are all kept, in the order of the jobs, through nested awaits", async () => {
  await graph.run(() => {
    log.value.add("parent");
    const add = (name: string) => () => log.value.add(name);
    awaitJobs(
      "first_wins",
      add("a"),
      () => awaitJobs("last_wins", add("b"), add("c")),
      () => awaitJobs("strict", add("d")),
    );
    expect(values(log.value)).toEqual(["parent", "a", "b", "c", "d"]);
  });
});

test("a held object stays live unless a job changed it", async () => {
  const array = (key: number) => scores.value.get(key) as GclArray;
  await graph.run(() => {
    for (let key = 0; key < 600; key++) scores.value.set(key, GclArray.from([key]));
  });
  await graph.run(() => {
    const kept = array(1);
    awaitJobs("strict", () => array(2).add("job"));
    kept.add("parent");
    expect(array(1)).toBe(kept);
  });
  expect(await graph.run(() => [[...array(1)], [...array(2)]])).toEqual([
    [1, "parent"],
    [2, "job"],
  ]);

  const stale = graph.run(() => {
    const held = array(3);
    awaitJobs("strict", () => array(3).add("job"));
    expect([[...held], [...array(3)]]).toEqual([[3], [3, "job"]]);
    expect(() => held.add("late")).toThrow("before await");
  });
  await expect(stale).rejects.toThrow("before await");
});

test("a loop goes on from its key after a job has changed the collection", async () => {
  await graph.run(() => {
    for (const name of ["a", "b", "c"]) log.value.add(name);
    const seen: unknown[] = [];
    for (const [index, name] of log.value) {
      seen.push(name);
      if (index === 0) awaitJobs("strict", () => log.value.remove(1) && log.value.add("d"));
    }
    expect(seen).toEqual(["a", "c", "d"]);
  });
});

test.each(["first_wins", "last_wins"] as const)("%s decides key by key, as a model does", async (strategy) => {
  const random = seededRandom(strategy.length);
  const model = new Map<number, unknown>();
  const anyValue = () => (random(40) === 0 ? `${random(2)}`.repeat(3000) : random(3));
  for (let round = 0; round < 6; round++) {
    const jobs = Array.from({ length: 3 }, () => {
      const writes = new Map(Array.from({ length: random(600) }, () => [random(1200), random(5) ? anyValue() : null]));
      // Removing what is absent is no write.
      return { box: anyValue(), writes: [...writes].filter(([key, value]) => value !== null || model.has(key)) };
    });
    const bodies = jobs.map((job) => () => {
      box.value.set(job.box);
      for (const [key, value] of job.writes) {
        if (value === null) scores.value.remove(key);
        else scores.value.set(key, value);
      }
    });
    await graph.run(() => awaitJobs(strategy, ...bodies));
    const winnerLast = strategy === "first_wins" ? jobs.toReversed() : jobs;
    for (const [key, value] of winnerLast.flatMap(({ writes }) => writes)) {
      if (value === null) model.delete(key);
      else model.set(key, value);
    }
    const stored = await graph.run(() => JSON.stringify([box.value.resolve(), ...scores.value]));
    expect(stored).toBe(JSON.stringify([winnerLast[2].box, ...[...model].sort(([a], [b]) => a - b)]));
  }
});

test("defrag spares a node that a running transaction can still link", async () => {
  await graph.run(() => {
    box.value.set(Node.new(builtin.node, "moved"));
    fill(NodeList.new(builtin.nodeList), 3000);
  });
  const slow = graph.database.begin();
  await graph.run(() => box.value.set(null));
  expect(await defrag(graph.database)).toBe(1);
  await graph.run(() => log.value.add(box.value.resolve()), slow);
  expect(await graph.run(() => (log.value.first() as Node).resolve())).toBe("moved");
});
