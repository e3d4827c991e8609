// Several threads on one graph, as a server has them. Prints what it found as JSON.
import { once } from "node:events";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
import "../../../lib/runtime-lib/libraries/core.gen.js";
import { verify } from "../../../lib/runtime-lib/graph/admin/verify.js";
import { EmbeddedGraph, joinGraph } from "../../../lib/runtime-lib/graph/embedded.js";
import { Node } from "../../../lib/runtime-lib/graph/nodes.js";
import { runLazily } from "../../../lib/runtime-lib/graph/transaction.js";
import { initializeVariables, variable } from "../../../lib/runtime-lib/graph/variables.js";
import { backUp } from "../../../lib/runtime-lib/store/admin/backup.js";
import { restore } from "../../../lib/runtime-lib/store/admin/restore.js";
import { DataFolder } from "../../../lib/runtime-lib/store/disk/folder.js";
import { isConflict } from "../../../lib/runtime-lib/store/errors.js";
import { builtin } from "../../../lib/runtime-lib/types/builtin.js";
import { Program } from "../../../lib/runtime-lib/types/program.js";

const ACCOUNTS = 6;
const program = new Program({ dialect: 7, modules: [], libraries: [] });
const accounts = variable(program, "test", "accounts", builtin.nodeList);
const bulk = variable(program, "test", "bulk", builtin.nodeList);

const calls = {
  transfer(from, to) {
    for (const [account, amount] of [
      [from, -1],
      [to, 1],
    ]) {
      const node = accounts.value.get(account);
      node.set(node.resolve() + amount);
    }
  },
  runAway() {
    for (let i = 0; i < 300_000; i++) bulk.value.add(Math.sin(i));
    parentPort.postMessage("spinning");
    for (;;);
  },
};

const balances = () => Array.from(accounts.value, ([, node]) => node.resolve());

async function serve() {
  const { view } = await joinGraph(program, workerData, 1 << 20);
  parentPort.on("message", ({ snapshot, name, args }) => {
    parentPort.postMessage(
      runLazily(
        view.program,
        () => view.begin(snapshot),
        () => calls[name](...args),
      ).work,
    );
  });
}

async function ask(worker, snapshot, name, ...args) {
  worker.postMessage({ snapshot, name, args });
  return (await once(worker, "message"))[0];
}

async function main() {
  const graph = await EmbeddedGraph.open(program, { data: "data", cache: 1 << 20 });
  const { database } = graph;
  await graph.transaction(() => {
    initializeVariables(program);
    for (let i = 0; i < ACCOUNTS; i++) accounts.value.add(Node.new(builtin.node, 0));
  });
  const workers = [0, 1, 2].map(() => new Worker(new URL(import.meta.url), { workerData: graph.link }));
  const expected = new Array(ACCOUNTS).fill(0);
  let reruns = 0;

  async function transfer(worker, from, to) {
    const attempt = async (snapshot) =>
      database.commit(snapshot, (await ask(worker, snapshot, "transfer", from, to)).changes);
    try {
      await attempt(database.begin());
    } catch (error) {
      if (!isConflict(error)) throw error;
      reruns++;
      await attempt(await database.beginExclusive());
    }
    expected[from]--;
    expected[to]++;
  }

  await Promise.all(
    workers.map(async (worker, w) => {
      for (let i = 0; i < 60; i++) {
        await transfer(worker, (i * w) % ACCOUNTS, (i + w) % ACCOUNTS);
        if (w === 0 && i === 30) await backUp(database, graph.folder, "while-serving");
      }
    }),
  );

  const doomed = database.begin();
  await ask(workers[0], doomed, "runAway");
  await workers[0].terminate();
  const strandedNotes = (await database.store.readNotes("loose/reserved")).size;
  await database.abort(doomed);
  const notesLeft = (await database.store.readNotes("loose/reserved")).size;
  await transfer(workers[1], 0, 1);

  const found = await graph.transaction(() => ({ balances: balances(), bulk: bulk.value.size() }));
  const { problems } = await verify(database);
  await Promise.all(workers.map((worker) => worker.terminate()));
  await graph.close();

  await restore("while-serving", DataFolder.at("copy"), false);
  const copy = await EmbeddedGraph.open(program, { data: "copy", cache: 1 << 20 });
  const backedUp = await copy.transaction(balances);
  await copy.close();
  console.log(JSON.stringify({ ...found, expected, reruns, strandedNotes, notesLeft, problems, backedUp }));
}

await (isMainThread ? main() : serve());
