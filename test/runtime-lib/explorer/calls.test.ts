// The Explorer's pages and data calls, over HTTP. What the browser makes of them is in test/browser.
import { compiled, copyOf, succeeded } from "../../support/project.ts";
import { served } from "../../support/server.ts";

const START = Date.parse("2025-01-01") * 1000;
const SECOND = 1e6;

const app = copyOf("cabinet");
beforeAll(() => app.build());
const server = served(app);

async function ask(call, request) {
  const { status, body } = await server().post(`explorer/api/${call}`, request);
  if (status !== 200) throw new Error(`${status}: ${body.message}`);
  return body;
}

const pathOf = (variable, ...steps) => [`project::${variable}`, ...steps];
const browse = (path, more = {}) => ask("browse", { path, ...more });
const lines = ({ entries }) => entries.map(({ name, value }) => `${name} = ${value.text}`);

describe("the pages", () => {
  test.each(["explorer", "explorer/", "explorer/graph/?at=x"])("%s is the application, for anyone", async (path) => {
    const response = await server().fetch(path, {}, null);
    expect(await response.text()).toContain('src="/explorer/app.js"');
    expect(response.headers.get("content-security-policy")).toContain("default-src 'self'");
  });

  test("are sent once, and others are not found", async () => {
    const { headers } = await server().fetch("explorer/app.js", { method: "HEAD" });
    const again = await server().fetch("explorer/app.js", { headers: { "if-none-match": headers.get("etag") } });
    expect(again.status).toBe(304);
    expect((await server().fetch("explorer/nowhere")).status).toBe(404);
  });

  test("are where root's first link leads", () => server().running.seen(/\/explorer\/\?authorization=/));
});

test("the data needs `debug`", async () => {
  succeeded(await app.bundle(["user", "add", "guest"]));
  const token = succeeded(await app.bundle(["token", "--user=guest"])).stdout.trim();
  for (const call of ["overview", "functions", "browse", "series", "points"]) {
    expect((await server().post(`explorer/api/${call}`, {}, null)).status).toBe(401);
    expect((await server().post(`explorer/api/${call}`, {}, token)).status).toBe(403);
  }
});

test.each([
  ["nothing", {}, "404: the Explorer has no such call"],
  ["toString", {}, "404: the Explorer has no such call"],
  ["browse", "{", "400: the body is not JSON"],
  ["browse", "null", "400: `path` must be a list of at most 200"],
  ["browse", { path: [1] }, "400: `path` must be made of strings"],
  ["browse", { path: [], limit: 501 }, "400: `limit` must be a number from 1 to 500"],
  ["browse", { path: ["x"] }, "404: there is no module variable `x`"],
  ["browse", { path: ["#ffffff"] }, "404: there is no node `ffffff`"],
  ["browse", { path: pathOf("sites", "Moon") }, "404: `project::sites` has no entry `Moon`"],
  ["browse", { path: pathOf("levels", "9".repeat(19)) }, "404: `project::levels` has no entry"],
  ["browse", { path: pathOf("pairs", "x") }, "404: `project::pairs` has no entry `x`"],
  ["browse", { path: pathOf("levels"), search: "noon" }, "400: `noon` is not a key of type `time`"],
  ["series", { path: pathOf("words"), measures: [] }, "400: this value has no chart"],
  ["points", { path: pathOf("levels") }, "400: this value is no `nodeGeo`"],
  ["points", { path: pathOf("places"), box: {} }, "400: `south` must be a number from -90 to 90"],
])("%s refuses %j", (call, request, message) => expect(ask(call, request)).rejects.toThrow(message));

describe("browsing", () => {
  test("starts at the module variables", async () => {
    expect(lines(await browse([]))).toEqual(
      expect.arrayContaining([
        "project::levels = 60,000 entries",
        "project::largest = 9223372036854775807",
        "project::nothing = null",
      ]),
    );
  });

  test("follows nodes, and finds one by its id", async () => {
    const site = await browse(pathOf("sites", "Summit", "neighbour"));
    expect(site).toMatchObject({ type: "node<Site>", trail: ["project::sites", "Summit", "neighbour"] });
    expect(lines(site)[0]).toBe("name = Airfield");
    expect((await browse([site.node])).entries).toEqual(site.entries);
  });

  test("opens every entry that it lists", async () => {
    let opened = 0;
    async function open(path) {
      for (const { step, name } of (await browse(path, { limit: path.length === 0 ? 50 : 3 })).entries) {
        expect((await browse([...path, step])).trail.at(-1)).toBe(name);
        opened++;
        if (path.length < 2) await open([...path, step]);
      }
    }
    await open([]);
    expect(opened).toBeGreaterThan(60);
  });

  test("gives a page, and the last one for an offset past the end", async () => {
    expect(lines(await browse(pathOf("squares"), { offset: 1, limit: 2 }))).toEqual(["-1 = 1", "0 = 0"]);
    expect(await browse(pathOf("squares"), { offset: 5000 })).toMatchObject({ offset: 100, matches: 122 });
  });

  test.each([
    ["words", "word99", 11, "word99"],
    ["words", "x", 0, undefined],
    ["squares", "118", 2, "118"],
    ["levels", "2025-01-01T16:39Z", 60, "2025-01-01T16:39:00Z"],
    ["pairs", '(1, "a")', 1, '(1, "a")'],
    ["settings", "HE", 1, "when"],
  ])("searches %s for %s", async (variable, search, matches, first) => {
    const listing = await browse(pathOf(variable), { search });
    expect([listing.matches, listing.entries[0]?.name]).toEqual([matches, first]);
  });

  test("keeps floats apart from ints, and shows tables and tensors as rows", async () => {
    expect(lines(await browse(pathOf("settings")))[0]).toBe("whole = 2.0");
    expect(lines(await browse(pathOf("tensor", "1")))).toEqual(["0 = 0.0", "1 = 0.0", "2 = 1.5"]);
    expect(lines(await browse(pathOf("table", "2"))).slice(1)).toEqual(["column 1 = 4", "column 2 = 1.0"]);
  });

  test("quotes a string among keys of any type", async () => {
    expect(lines(await browse(pathOf("mixed")))).toEqual(["1 = true", '"1" = false']);
  });

  test("offers the numeric fields of objects for a chart", async () => {
    const { picture } = await browse(pathOf("sites", "Summit", "weather"));
    expect(picture.measures.map(({ name }) => name)).toEqual(["celsius", "wind"]);
    expect((await browse(pathOf("table"))).picture.axis).toBe("time");
    expect((await browse(pathOf("unused"))).picture).toBeNull();
  });
});

describe("a series", () => {
  const levels = (more) => ask("series", { path: pathOf("levels"), measures: [[]], buckets: 100, ...more });

  test("reads only a part of a long range", async () => {
    const { count, read, x } = await levels({});
    expect([count, read, x[0], x.at(-1)]).toEqual([60_000, 50_000, START, START + 59_999 * SECOND]);
    expect(x.length).toBeLessThanOrEqual(202);
  });

  test("keeps a spike in a range that it reads whole", async () => {
    const { x, y } = await levels({ from: START + 10_000 * SECOND, to: START + 50_000 * SECOND });
    expect(x[y[0].indexOf(5)]).toBe(START + 30_059 * SECOND);
  });

  test("gives every entry of a short range, and a neighbour on each side", async () => {
    const { count, x } = await levels({ from: START + 5 * SECOND, to: START + 7 * SECOND });
    expect([count, x]).toEqual([3, [4, 5, 6, 7, 8].map((second) => START + second * SECOND)]);
  });

  test.each([
    [-(2 ** 63), 2 ** 63, 60_000],
    [START + SECOND, START, 0],
  ])("counts from %d to %d", async (from, to, count) => expect((await levels({ from, to })).count).toBe(count));
});

test("a nodeGeo gives its extent, and the points in a box", async () => {
  const { box, points } = await ask("points", { path: pathOf("places") });
  expect([box.south, box.west, box.north, box.east]).toEqual([49.5, 6, 49.7, 6.4].map((at) => expect.closeTo(at, 1)));
  expect(points).toHaveLength(3);
  const near = await ask("points", { path: pathOf("places"), box: { south: 49.55, west: 6, north: 49.65, east: 7 } });
  expect(near.points).toHaveLength(1);
  expect(lines(await browse(pathOf("places", near.points[0].step)))[0]).toBe("name = Airfield");
});

test("describes the modules, and the forms of the exposed functions", async () => {
  expect((await ask("overview", {})).modules).toMatchObject([
    { name: "project", types: ["Sky", "Weather", "Site", "Area"] },
  ]);
  const [add, , echo] = await ask("functions", {});
  expect(add).toMatchObject({ route: "/project::add", doc: "Adds two whole numbers.", result: "int" });
  expect(add.parameters[0]).toEqual({
    name: "a",
    doc: "The first.",
    shape: { input: "int", type: "int", nullable: false },
  });
  const inputs = echo.parameters.map(({ shape }) => shape.input);
  expect(inputs).toEqual(["string", "enum", "time", "duration", "object", "array", "json"]);
});

describe("a program without the library", () => {
  const plain = compiled("fn main() {}");
  const plainServer = served(plain);

  test("neither bundles nor serves it", async () => {
    expect([app, plain].map((each) => each.read("dist/project.runtime.js").includes("uplot"))).toEqual([true, false]);
    expect((await plainServer().fetch("explorer/")).status).toBe(404);
    expect((await plainServer().post("explorer/api/overview")).status).toBe(404);
  });
});
