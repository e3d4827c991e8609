import { compiled } from "../../support/project.ts";
import { served } from "../../support/server.ts";

const app = compiled(`
  type Meter { name: String; }
  var total: int?;
  var meters: nodeList<node<Meter>>;
  type Maths { @expose static fn twice(n: int): int { return n * 2; } }

  @expose fn describe(name: String, size: int?): String { return "\${name} \${size}"; }
  @expose("v1/meter") @json_direct_param fn name_of(meter: Meter): String { return meter.name; }
  @expose fn add(n: int): int { total = (total ?? 0) + n; return total!!; }
  @expose fn add_and_fail(n: int) { add(n); throw "no"; }
  @expose fn add_and_spin(n: int) { add(n); try { while (true) {} } catch { return; } }
  @expose fn install(): node<Meter> { var meter = node<Meter> { Meter { name: "north" } }; meters.add(meter); return meter; }
  @expose fn visit(meter: node<Meter>): String { return meter->name; }
  @expose fn number(n: node<int>): int { return *n; }
  @expose fn missing() { TextReader { path: "nowhere.txt" }.read(); }
  fn hidden() {}
`);
const server = served(app, ["--timeout=2s", "--max-body=4K"]);

const raw = (text: string) => server().raw(text, (answer) => answer.endsWith("}"));

test.each([
  ["project::describe", '["a", 2]', "a 2"],
  ["project/describe", '{"name": "a"}', "a null"],
  ["project::Maths::twice", "[4]", 8],
  ["v1/meter", '{"name": "south"}', "south"],
])("%s answers %s", async (path, body, result) => {
  expect(await server().post(path, body)).toEqual({ status: 200, body: result });
});

test("an int keeps every digit both ways", async () => {
  const response = await server().fetch("project::Maths::twice", { method: "POST", body: "[2305843009213693953]" });
  expect(await response.text()).toBe("4611686018427387906");
});

test.each([
  ["project::describe", "[", 400, /JSON|end/],
  ["project::describe", "[]", 400, /name/],
  ["project::describe", '["a", "b"]', 400, /size/],
  ["project::describe", '["a", 1, 2]', 400, /argument/],
  ["project::describe", `["a", ${"[".repeat(600)}]`, 400, /limit|size/],
  ["project::describe", `["${"a".repeat(5000)}"]`, 413, /limit/],
  ["project::hidden", "[]", 404, /no exposed function/],
  ["project::name_of", "{}", 404, /no exposed function/],
])("%s refuses a bad call with %#", async (path, body, status, message) => {
  expect(await server().post(path, body)).toEqual({
    status,
    body: { message: expect.stringMatching(message), stack: [] },
  });
});

test("a function's path takes only POST", async () => {
  const { status, headers } = await server().fetch("project::add");
  expect([status, headers.get("allow")]).toEqual([405, "POST"]);
});

test("an error has GCL's frames, rolls back, and shows no path of the machine", async () => {
  const before = await server().call("add", 0);
  const { status, body } = await server().post("project::add_and_fail", [5]);
  expect([status, body.message]).toEqual([500, "no"]);
  expect(body.stack).toEqual([{ module: "project", function: "add_and_fail", line: 10, column: 45 }]);
  expect(await server().call("add", 0)).toBe(before);
  const missing = await server().post("project::missing");
  expect(missing.body.message).toContain("nowhere.txt");
  expect(JSON.stringify(missing.body)).not.toContain(app.dir);
});

test("a timeout stops a busy loop and rolls back, while health and other calls are answered", async () => {
  const before = await server().call("add", 0);
  const spinning = server().post("project::add_and_spin", [5]);
  expect(await (await server().fetch("health", {}, null)).json()).toEqual({ status: "ok" });
  expect(await server().call("project::Maths::twice", 2)).toBe(4);
  expect(await spinning).toMatchObject({ status: 504, body: { message: expect.stringContaining("timeout") } });
  expect(await server().call("add", 0)).toBe(before);
});

test("a handle must name a node of the declared type", async () => {
  const meter = await server().call("install");
  expect(await server().call("visit", meter)).toBe("north");
  expect((await server().post("project::number", [meter])).status).toBe(400);
  expect((await server().post("project::visit", ["00000000ffffffff"])).status).toBe(400);
});

test("what is not HTTP, or is too large, is refused before the rest arrives", async () => {
  const head = `POST /project::add HTTP/1.1\r\nhost: localhost\r\nauthorization: ${server().token}\r\n`;
  expect(await raw("HELLO\r\n\r\n")).toMatch(/^HTTP\/1.1 400 .*not valid HTTP/s);
  expect(await raw(`${head}content-length: 999999999\r\n\r\n[`)).toMatch(/^HTTP\/1.1 413 .*limit/s);
  expect(await raw(`${head}transfer-encoding: chunked\r\n\r\n2000\r\n${"1".repeat(0x2000)}\r\n`)).toMatch(
    /^HTTP\/1.1 413/,
  );
  expect(await raw(`${head}x-long: ${"a".repeat(20_000)}\r\n\r\n`)).toMatch(/^HTTP\/1.1 431 .*limit/s);
  expect(await raw("GET /a/%2e%2e/b HTTP/1.1\r\nhost: localhost\r\n\r\n")).toMatch(/^HTTP\/1.1 400/);
});

test("other sites are kept out, by origin and by host name", async () => {
  expect((await server().post("project::add", [0], undefined, { origin: "https://a.example" })).status).toBe(403);
  expect((await server().post("project::add", [0], undefined, { origin: server().url.slice(0, -1) })).status).toBe(200);
  expect(await raw("GET /openapi.json HTTP/1.1\r\nhost: a.example\r\n\r\n")).toMatch(/^HTTP\/1.1 403/);
});

describe("with --origins", () => {
  const open = served(app, ["--data=other", "--origins=https://a.example"]);

  test("that site may call, after its preflight", async () => {
    const headers = { origin: "https://a.example", "access-control-request-headers": "authorization" };
    const preflight = await open().fetch("project::add", { method: "OPTIONS", headers }, null);
    expect([preflight.status, preflight.headers.get("access-control-allow-origin")]).toEqual([
      204,
      "https://a.example",
    ]);
    expect((await open().post("project::add", [1], undefined, headers)).status).toBe(200);
    expect((await open().post("project::add", [1], undefined, { origin: "https://b.example" })).status).toBe(403);
  });
});

describe("in dialect 6", () => {
  const old = served(
    compiled(`
      use util;
      var total: int?;
      @expose @write fn keep(): int { total = (total ?? 0) + 1; return total!!; }
      @expose fn drop(): int { total = 100; return total!!; }
      @expose fn fail() { throw 7; }
    `),
  );

  test("only @write commits, and an error has what was thrown", async () => {
    expect([await old().call("keep"), await old().call("drop"), await old().call("keep")]).toEqual([1, 100, 2]);
    await old().running.seen(/WARN .*project::drop.* were dropped/);
    expect((await old().post("project::fail")).body).toMatchObject({
      _type: "core.Error",
      code: { field: "throw" },
      value: 7,
    });
  });
});
