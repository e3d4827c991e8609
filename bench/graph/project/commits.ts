// `node commits.js <folder> <count> <clients>`: each client waits for one durable transaction before it starts the next.
import { open } from "./gen/index.js";
import { record, size } from "./gen/modules/project.js";

const [data, count, clients] = process.argv.slice(2);
const graph = await open({ data });
let next = 0;

async function client(): Promise<void> {
  while (next < Number(count)) await graph.transaction(() => record(next++));
}

await Promise.all(Array.from({ length: Number(clients) }, client));
console.log(String(await graph.transaction(size)));
await graph.close();
