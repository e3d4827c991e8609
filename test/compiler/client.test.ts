import { buildSync } from "esbuild";
import { compiled, type ScratchProject, succeeded } from "../support/project.ts";
import { served } from "../support/server.ts";
import { typeCheck } from "../support/typescript.ts";

const API = `
enum Kind { dock; "free floating"; }
abstract type Shape { name: String; }
type Disc extends Shape { radius: float; }
type Label extends Shape { radius: String; }
type Page<T> { items: Array<T>; next: Page<T>?; }
/// A place to rent from.
type Station { id: int; at: geo; kind: Kind; seen: time; note: String?; levels: Map<String, float>; }
type Promise { kept: bool; }
type Input { delete: int; }
type Tools {
  @expose static fn half(n: float): float { return n / 2; }
}

/// Gives back what it gets.
@expose fn echo(station: Station, when: time?): Station {
  station.seen = when ?? station.seen;
  return station;
}
@expose fn next(n: int): int { return n + 1; }
@expose fn shapes(): Page<Shape> {
  return Page<Shape> { items: [Disc { name: "NaN", radius: NaN }, Label { name: "9007199254740993", radius: "NaN" }] };
}
@expose fn pair(): Tuple<float, String> { return (-1.0 / 0.0, "Infinity"); }
@expose("v1/a b") @json_direct_param fn direct(input: Input): Promise { return Promise { kept: input.delete > 0 }; }
@expose fn fail(import: String) { throw import; }
`;

/** Type-checks a script against the client, bundles it as for a browser, and gives what it prints. */
async function runScript(app: ScratchProject, url: string, token: string, body: string): Promise<string[]> {
  app.write({
    "script.ts": `import { CallError, createClient } from "./gen/client.js";
      const client = createClient({ url: ${JSON.stringify(url)}, token: () => ${JSON.stringify(token)} });
      ${body}`,
  });
  expect(await typeCheck(app.linkPackage())).toBe("");
  const options = { bundle: true, platform: "browser", format: "esm", outfile: app.path("script.mjs") } as const;
  const { metafile } = buildSync({ ...options, entryPoints: [app.path("script.ts")], metafile: true });
  expect(Object.keys(metafile.inputs)).toHaveLength(3);
  return succeeded(await app.node(["script.mjs"]))
    .stdout.trimEnd()
    .split("\n");
}

describe("in dialect 7", () => {
  const app = compiled({ "project.gcl": '@include("src");', "src/api.gcl": API });
  const server = served(app);

  test("calls are typed, and lose no digit and no float", async () => {
    const lines = await runScript(
      app,
      server().url,
      server().token,
      `const { api, runtime } = client;
      const given = { id: 2n ** 62n, at: { lat: 1, lng: 2 }, kind: "free floating", seen: "2025-01-01", levels: { a: NaN } } as const;
      const station = await api.echo(given, new Date(5000));
      console.log(station.id, station.kind, station.seen, station.note, station.levels);
      console.log(await api.next(9007199254740991), await api.next(1), await api.Tools.half(Infinity));
      for (const shape of (await api.shapes()).items) {
        console.log(shape._type === "api::Disc" ? [shape.name, shape.radius.toFixed()] : [shape.name, shape.radius.trim()]);
      }
      console.log(await api.pair(), await api.direct({ delete: 1 }), (await runtime.User.me()).name);
      await api.fail("no").catch((error) => console.log(error instanceof CallError, error.status, error.message));
      await createClient({ url: "${server().url}" }).api.next(1).catch((error) => console.log(error.status));
      // @ts-expect-error
      await api.next("one").catch((error) => console.log(error.status));
      // @ts-expect-error
      await api.echo({ ...given, kind: "boat" }).catch((error) => console.log(error.status));`,
    );
    expect(lines).toEqual([
      "4611686018427387904n free floating 1970-01-01T00:00:05Z null { a: NaN }",
      "9007199254740992n 2 Infinity",
      "[ 'NaN', 'NaN' ]",
      "[ '9007199254740993', 'NaN' ]",
      "[ -Infinity, 'Infinity' ] { kept: true } root",
      "true 500 no",
      "401",
      "400",
      "400",
    ]);
    expect(app.read("gen/client.ts")).toContain("/** A place to rent from. */\nexport interface Station {");
  });
});

describe("in dialect 6", () => {
  const app = compiled({ "project.gcl": '@include("src");', "src/api.gcl": `${API} @expose task later() {}` });
  const server = served(app);

  test("values have that dialect's form, and a task gives its id", async () => {
    const lines = await runScript(
      app,
      server().url,
      server().token,
      `const { api } = client;
      const station = await api.echo({ id: 1, at: { lat: 1, lng: 2 }, kind: { field: "dock" }, seen: new Date(5000), levels: {} });
      console.log(station._type, station.kind.field, station.seen.epoch, (await api.pair()).x, await api.later());
      await api.fail("no").catch((error: CallError) => console.log(error.message));`,
    );
    expect(lines).toEqual(["api.Station dock 5 -Infinity 1", "no"]);
  });
});
