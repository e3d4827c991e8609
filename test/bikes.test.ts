// The bike twin in fixtures/bikes: its own tests, and its importer against a feed on the loopback interface.
import http from "node:http";
import path from "node:path";
import { copyOf, ROOT, succeeded } from "./support/project.ts";
import { eventually, Served } from "./support/server.ts";

const app = copyOf("bikes");
let files = {};
let base: string;

const feed = http.createServer(({ url }, response) => {
  const data = files[url.slice(1)];
  response.writeHead(data ? 200 : 503).end(JSON.stringify({ last_updated: 1736150400, ttl: 60, data }));
});

function publish(version: 2 | 3): void {
  const text = (name) => (version === 2 ? name : [{ text: name, language: "en" }]);
  const bikes = version === 2 ? "num_bikes_available" : "num_vehicles_available";
  files = {
    system_information: { name: text("Velo"), timezone: "Europe/Paris" },
    station_information: { stations: [{ station_id: "a", name: text("Dock"), lat: 48, lon: 2.5 }] },
    station_status: { stations: [{ station_id: "a", [bikes]: 3, num_docks_available: 9, is_renting: true }] },
  };
  const feeds = Object.keys(files).map((name) => ({ name, url: base + name }));
  files["gbfs.json"] = version === 2 ? { en: { feeds }, fr: { feeds } } : { feeds };
}

beforeAll(async () => {
  await new Promise((resolve) => feed.listen(0, "127.0.0.1", resolve));
  base = `http://127.0.0.1:${feed.address().port}/`;
  expect(succeeded(await app.gclc(["build"])).stderr).toBe("");
  app.write({ ".env": `GBFS_URL=${base}gbfs.json\n` });
});

afterAll(() => feed.close());

test("passes its own tests", async () => {
  expect(succeeded(await app.gclc(["test"])).stdout).toMatch(/^11 passed, 0 failed$/m);
});

test("has a page that fits the generated client", async () => {
  const { code, stdout } = await app.node([path.join(ROOT, "node_modules/typescript/bin/tsc"), "-p", "page"]);
  expect([code, stdout]).toEqual([0, ""]);
});

test.each([2, 3] as const)("follows a feed of version %i on a schedule, and shows it to anyone", async (version) => {
  publish(version);
  const server = await Served.start(app, [`--data=version-${version}`]);
  const { network, to } = await eventually(() => server.call("api::overview"));
  expect(network).toEqual({ name: "Velo", zone: "Europe/Paris", simulated: false });
  const { body } = await server.post("api::stations", [to], null);
  expect(body).toMatchObject([{ name: "Dock", reading: { bikes: 3, free_docks: 9, renting: true } }]);
  await server.stop();
});

test("stores nothing of a poll that fails", async () => {
  publish(3);
  files.station_information.stations.push({ station_id: "b", name: [], lat: 48, lon: 2 });
  expect(await app.failure("import_feed")).toContain("gbfs.gcl");
  files.station_status = undefined;
  expect(await app.failure("import_feed")).toContain("503");
  expect(await app.lines("stations")).toEqual(["Array<StationView>{}"]);
});
