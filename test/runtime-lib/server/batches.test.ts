// Quick calls share a thread. One of them that turns out not to be quick must harm none of the others.
import { compiled } from "../../support/project.ts";
import { Served } from "../../support/server.ts";

const app = compiled(`
  @expose fn usually_quick(n: int): int {
    if (n > 0) { println("ran \${n}"); }
    if (n == 1000) { while (File::open("release") == null) { Runtime::sleep(5ms); } }
    if (n == 2000) { while (true) {} }
    return n;
  }
`);
const OTHERS = Array.from({ length: 24 }, (_, index) => index + 1);

/** Sends the calls in one packet, so that they wait for a thread together. Gives the statuses of their answers. */
async function together(server: Served, numbers: number[]) {
  const { host } = new URL(server.url);
  const requests = numbers.map((n, index) => {
    const connection = index === numbers.length - 1 ? "close" : "keep-alive";
    const headers = `host: ${host}\r\nauthorization: ${server.token}\r\nconnection: ${connection}`;
    return `POST /project::usually_quick HTTP/1.1\r\n${headers}\r\ncontent-length: ${`[${n}]`.length}\r\n\r\n[${n}]`;
  });
  const text = await server.raw(requests.join(""));
  return Array.from(text.matchAll(/HTTP\/1.1 (\d+)/g), ([, status]) => Number(status));
}

async function warmServer(...flags: string[]) {
  const server = await Served.start(app, flags);
  for (let round = 0; round < 10; round++) await together(server, new Array(200).fill(0));
  return server;
}

const runsIn = (output: string) =>
  Array.from(output.matchAll(/ran (\d+)/g), ([, n]) => Number(n)).sort((a, b) => a - b);

test("the calls behind a slow one run while it does, and once each", async () => {
  const server = await warmServer("--timeout=0");
  const statuses = together(server, [1000, ...OTHERS]);
  await Promise.all(OTHERS.map((n) => server.running.seen(new RegExp(`ran ${n}\n`))));
  app.write({ release: "" });
  expect(await statuses).toEqual([200, ...OTHERS.map(() => 200)]);
  expect(runsIn((await server.stop()).stdout)).toEqual([...OTHERS, 1000]);
});

test("a timeout fails only the call that took too long", async () => {
  const server = await warmServer("--timeout=1s");
  expect(await together(server, [0, 2000, ...OTHERS])).toEqual([200, 504, ...OTHERS.map(() => 200)]);
  expect(runsIn((await server.stop()).stdout).filter((n) => n !== 2000)).toEqual(OTHERS);
});
