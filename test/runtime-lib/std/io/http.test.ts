import { subscribe, unsubscribe } from "node:diagnostics_channel";
import { readdirSync } from "node:fs";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from "node:zlib";
import { withoutSecrets } from "../../../../runtime-lib/http-client/client.ts";
import { exchange } from "../../../../runtime-lib/http-client/service.ts";
import { compiled } from "../../../support/project.ts";

const app = compiled(`
type Ticket { id: int; }

fn attempt(url: String, paths: Array<String>) {
  for (_, path in paths) {
    try { println(Http {}.get("\${url}\${path}", null)); } catch (e) { println("! \${e.message!!.replace(url, "")}"); }
  }
}

fn typed(url: String) {
  println(Http<Ticket> {}.post("\${url}/ticket", Ticket { id: 1 }, [HttpHeader { name: "X-A", value: "1" }]));
  println(Http::put("\${url}/ticket", "é", Map<String, String> { "Content-Type": "text/csv" }));
  try { Http<Array<int>> {}.get("\${url}/ticket?key=secret", null); } catch (e) { println(e.message!!.replace(url, "")); }
}

fn send(url: String, method: HttpMethod) {
  var headers = Map<String, String> { "Authorization": "Bearer t", "Cookie": "c=1", "X-A": "1" };
  var answer = Http<String> {}.send(HttpRequest { method: method, url: url, headers: headers, body: "b", timeout: 20_s });
  println("\${answer.status_code} \${answer.content} \${answer.error_msg} \${answer.headers.get("x-tag")}");
}

fn download(url: String) {
  Http::getFile("\${url}/gzip", "got/whole.txt", null);
  for (_, path in ["/cut", "/busy"]) {
    try { Http {}.getFile("\${url}\${path}", "got/whole.txt", null); } catch (e) { println(e.message!!.replace(url, "")); }
  }
}

fn inject(url: String) { Http::get(url, Map<String, String> { "X-A": "1\\r\\nX-B: 2" }); }
`);

type Route = (response: ServerResponse) => void;

const reply =
  (status: number, headers: Record<string, string>, body?: string | Buffer): Route =>
  (response) =>
    response.writeHead(status, headers).end(body);
const coded = (coding: string, body: Buffer) => reply(200, { "content-encoding": coding }, body);

const routes: Record<string, Route> = {
  "/ticket": reply(200, { "content-type": "application/problem+json", "X-Tag": "t" }, '{"id":9007199254740993}'),
  "/latin": reply(200, { "content-type": "text/plain; charset=ISO-8859-1" }, Buffer.from("[\xe9]", "latin1")),
  "/empty": reply(204, { "content-encoding": "gzip" }),
  "/gzip": coded("gzip", gzipSync("unzipped")),
  "/br": coded("br", brotliCompressSync("br")),
  "/deflate": coded("deflate", deflateSync("deflate")),
  "/raw": coded("deflate", deflateRawSync("raw")),
  "/short": coded("gzip", gzipSync("unzipped").subarray(0, 15)),
  "/busy": reply(503, {}, "try later"),
  "/cut": (response) => response.writeHead(200, { "content-length": 100 }).write("a", () => response.destroy()),
  "/huge": (response) => response.writeHead(200, { "content-length": 2 ** 30 }).write("a"),
  "/loop": reply(302, { location: "/loop" }),
  "/ftp": reply(302, { location: "ftp://127.0.0.1/" }),
  "/kept": reply(307, { location: "/away" }),
  "/away": (response) => reply(302, { location: `${urls[1]}/ticket` })(response),
  "/silent": () => {},
  "/trickle": (response) => response.writeHead(200).write("a"),
  // With no stated length, only the way in which the connection ends says whether the body is whole.
  "/open-ended": ({ socket }) => socket!.write("HTTP/1.0 200 OK\r\n\r\npart"),
  "/long-head": reply(200, { "set-cookie": "c".repeat(30_000) }, "ok"),
  "/tagged": reply(204, { "x-tag": Buffer.from("5 €").toString("latin1") }),
  "/not-http": ({ socket }) => socket!.end("hello\r\n"),
};

let requests: (IncomingMessage & { body: string })[] = [];
const servers: Server[] = [];
const urls: string[] = [];

beforeAll(async () => {
  while (servers.length < 2) {
    const server = createServer(async (request, response) => {
      requests.push(Object.assign(request, { body: Buffer.concat(await request.toArray()).toString() }));
      routes[request.url!.split("?")[0]](response);
    });
    await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
    servers.push(server);
    urls.push(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
  }
});

beforeEach(() => {
  requests = [];
});

afterAll(() => {
  for (const server of servers) server.close().closeAllConnections();
});

const attempt = (...paths: string[]) => app.lines("attempt", urls[0], JSON.stringify(paths));

test("an answer is JSON, text or null by its headers, with its compression undone", async () => {
  expect(await attempt("/ticket", "/latin", "/empty", "/gzip", "/br", "/deflate", "/raw")).toEqual([
    'Map<String,any?>{"id":9007199254740993}',
    "[é]",
    "null",
    "unzipped",
    "br",
    "deflate",
    "raw",
  ]);
});

test("bodies are sent as JSON or as they are, and answers are read by their type", async () => {
  expect(await app.lines("typed", urls[0])).toEqual([
    "Ticket{id:9007199254740993}",
    '{"id":9007199254740993}',
    "/ticket:1:1: expected an array, found an object",
  ]);
  expect(
    requests.slice(0, 2).map(({ method, body, headers }) => [method, body, headers["content-type"], headers["x-a"]]),
  ).toEqual([
    ["POST", '{"id":1}', "application/json", "1"],
    ["PUT", "é", "text/csv", undefined],
  ]);
});

test("each failure can be caught, and says what happened", async () => {
  expect(await attempt("/busy?key=secret", "/cut", "/short", "/huge", "/loop", "/ftp")).toEqual([
    "! GET /busy: status 503: try later",
    "! GET /cut: the connection was cut before the answer was complete",
    "! GET /short: the compressed body is cut short",
    "! GET /huge: the body is longer than the limit of 256 MiB; `getFile` has none",
    "! GET /loop: it passed the limit of 10 redirects",
    "! GET /ftp: only http and https URLs can be used",
  ]);
});

test("`send` gives any status", async () => {
  expect(await app.lines("send", `${urls[0]}/busy`, '"DELETE"')).toEqual(["503 null try later null"]);
  expect(await app.lines("send", `${urls[0]}/ticket`, '"HEAD"')).toEqual(["200 null null t"]);
});

test("a redirect keeps the body only on 307 and 308, and the credentials only at their origin", async () => {
  await app.lines("send", `${urls[0]}/kept`, '"POST"');
  expect(
    requests.map(({ method, body, headers }) => [method, body, headers.authorization, headers.cookie, headers["x-a"]]),
  ).toEqual([
    ["POST", "b", "Bearer t", "c=1", "1"],
    ["POST", "b", "Bearer t", "c=1", "1"],
    ["GET", "", undefined, undefined, "1"],
  ]);
});

test("a download replaces its file only when it is whole", async () => {
  expect(await app.lines("download", urls[0])).toEqual([
    "GET /cut: the connection was cut before the answer was complete",
    "GET /busy: status 503: try later",
  ]);
  expect([readdirSync(app.path("got")), app.read("got/whole.txt")]).toEqual([["whole.txt"], "unzipped"]);
});

test("a header cannot smuggle another", async () => {
  expect(await app.failure("inject", `${urls[0]}/ticket`)).toMatch(/Invalid character in header content \["x-a"\]/);
  expect(requests).toEqual([]);
});

test("headers are UTF-8 both ways", async () => {
  const answer = await exchange({
    method: "GET",
    url: `${urls[0]}/tagged`,
    headers: [["x-a", "é€"]],
    silenceMs: 60_000,
  });
  expect(Buffer.from(requests[0].headers["x-a"] as string, "latin1").toString()).toBe("é€");
  expect(answer.headers).toContainEqual(["x-tag", "5 €"]);
});

test("long headers are read, and what is not HTTP is named so", async () => {
  expect(await attempt("/long-head", "/not-http")).toEqual(["ok", expect.stringContaining("is not valid HTTP")]);
});

test("a body of no stated length is not whole if its connection is reset", async () => {
  // Node announces each answer's head on this channel. A reset any sooner would fail the request for another reason.
  const reset = () => requests[0].socket.resetAndDestroy();
  subscribe("http.client.response.finish", reset);
  const outcome = exchange({ method: "GET", url: `${urls[0]}/open-ended`, headers: [], silenceMs: 60_000 });
  await expect(outcome.finally(() => unsubscribe("http.client.response.finish", reset))).rejects.toThrow("was cut");
});

test.each(["/silent", "/trickle", "/open-ended"])("%s times out, by its silence or as a whole", async (path) => {
  const order = { method: "GET", url: urls[0] + path, headers: [] };
  await expect(exchange({ ...order, silenceMs: 50 })).rejects.toThrow("timed out after 0.05 s of silence");
  await expect(exchange({ ...order, silenceMs: 60_000, timeoutMs: 50 })).rejects.toThrow("timed out after 50 ms");
});

test.each([
  ["https://me:secret@host:8443/a?key=secret#b", "https://me@host:8443/a"],
  ["https://me:se/cr?et@host/a", "https://me@host/a"],
  ["http://host:80/a@b?mail=me@host", "http://host:80/a@b"],
  ["http://[::1]:80/a?mail=me@host&key=secret", "http://[::1]:80/a"],
  ["https://me:secret@host/a?mail=me@host&key=secret", "https://me@host/a"],
  ["me:secret@host", "me@host"],
])("%s is shown as %s", (url, shown) => {
  expect(withoutSecrets(url)).toBe(shown);
});
