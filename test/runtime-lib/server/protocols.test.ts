import { createRequire } from "node:module";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StreamableHTTPClientTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js";
import { compiled, succeeded } from "../../support/project.ts";
import { served } from "../../support/server.ts";

const app = compiled(`
  enum Unit { watt; volt; }
  abstract type Source { name: String; }
  type Panel extends Source { area: float; neighbours: Array<Source>?; }
  type Reading<T> { value: T; unit: Unit; at: time; place: geo?; }
  var total: int?;

  /// Adds to the total.
  /// @param n how much
  @expose @tag("mcp") fn add(n: int, note: String?): int { total = (total ?? 0) + n; return total!!; }
  @expose @tag("mcp") fn fail() { throw "no sun"; }
  @expose @tag("mcp") fn area(source: Source): float { return (source as Panel).area; }
  @expose @tag("mcp") @permission("public") fn hello(): String { return "hello"; }
  @expose("v1/last") fn last(by: Map<String, Tuple<int, duration>>): Reading<float>? { return null; }
`);
const server = served(app);
const rpc = (method: string, params: unknown, id?: unknown) => ({ jsonrpc: "2.0", method, params, id });

describe("JSON-RPC", () => {
  test("each call of a batch is its own transaction, in order, and notifications get no answer", async () => {
    const start = await server().call("add", 0);
    const batch = [
      rpc("project.add", [1], 1),
      rpc("project.fail", [], "b"),
      rpc("project.add", [10]),
      rpc("project.add", { n: 100 }, 3),
    ];
    expect((await server().post("", batch)).body).toEqual([
      { jsonrpc: "2.0", id: 1, result: start + 1 },
      { jsonrpc: "2.0", id: "b", error: { code: -32000, message: "no sun" } },
      { jsonrpc: "2.0", id: 3, result: start + 111 },
    ]);
    expect(await server().post("", rpc("project.add", [0]))).toEqual({ status: 202, body: undefined });
  });

  test.each([
    [-32700, "{"],
    [-32600, { method: "project.add", id: 1 }],
    [-32600, Array(101).fill(rpc("project.hello", [], 1))],
    [-32601, rpc("project.nothing", [], 1)],
    [-32602, rpc("project.add", ["x"], 1)],
  ])("a mistake has the code %d", async (code, body) => {
    expect(await server().post("", body)).toMatchObject({ status: 200, body: { error: { code } } });
  });

  test("a stranger is refused", async () => {
    expect((await server().post("", rpc("project.add", [1], 1), null)).body.error.code).toBe(-32001);
  });
});

describe("the MCP SDK's client", () => {
  async function connected(headers: Record<string, string>): Promise<Client> {
    const client = new Client({ name: "test", version: "1" });
    await client.connect(new StreamableHTTPClientTransport(new URL(server().url), { requestInit: { headers } }));
    return client;
  }

  test("lists and calls the tools", async () => {
    const client = await connected({ authorization: `Bearer ${server().token}` });
    expect(client.getServerVersion()?.version).toBe(createRequire(import.meta.url)("../../../package.json").version);
    const { tools } = await client.listTools();
    expect(tools.map(({ name }) => name)).toEqual(["project.add", "project.fail", "project.area", "project.hello"]);
    expect(tools[0]).toMatchObject({
      description: "Adds to the total.",
      inputSchema: { properties: { n: { type: "integer", description: "how much" } }, required: ["n"] },
    });
    const area = await client.callTool({ name: "project.area", arguments: { source: { name: "roof", area: 2 } } });
    expect(area.content).toEqual([{ type: "text", text: "2.0" }]);
    expect(await client.callTool({ name: "project.fail" })).toEqual({
      content: [{ type: "text", text: "no sun" }],
      isError: true,
    });
    await client.close();
  });

  test("sees, without a token, only what is public", async () => {
    const client = await connected({});
    expect((await client.listTools()).tools.map(({ name }) => name)).toEqual(["project.hello"]);
    await expect(client.callTool({ name: "project.add", arguments: { n: 1 } })).rejects.toMatchObject({ code: -32602 });
    await client.close();
  });
});

test("the OpenAPI document passes a validator, and needs a login", async () => {
  const document = await (await server().fetch("openapi.json")).json();
  expect(Object.keys(document.paths)).toEqual([
    "/project::add",
    "/project::fail",
    "/project::area",
    "/project::hello",
    "/v1/last",
  ]);
  expect(await server().call("runtime::OpenApi::v3")).toEqual(document);
  expect((await server().fetch("openapi.json", {}, null)).status).toBe(401);

  // The validator is an ES module, which jest cannot load.
  const validator = createRequire(import.meta.url).resolve("@seriousme/openapi-schema-validator");
  app.write({
    "openapi.json": JSON.stringify(document),
    "validate.mjs": `const validator = new (await import(${JSON.stringify(`file://${validator}`)})).Validator();
      console.log(JSON.stringify(await validator.validate("openapi.json")));
      validator.resolveRefs();`,
  });
  expect(JSON.parse(succeeded(await app.node(["validate.mjs"])).stdout)).toEqual({ valid: true });
});
