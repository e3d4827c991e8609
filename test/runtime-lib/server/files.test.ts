import fs from "node:fs";
import { connect } from "node:net";
import { compiled, succeeded } from "../../support/project.ts";
import { eventually, served } from "../../support/server.ts";

const app = compiled({
  "project.gcl": "@expose fn answer(): Array<int> { return [4, 2]; }",
  "webroot/index.html": "<p>home</p>",
  "webroot/maps/index.html": "<p>maps</p>",
  "webroot/app.js": "1;",
  "webroot/.secret": "hidden",
  "outside.txt": "outside",
});
const server = served(app, ["--max-upload=1M"]);
const tokens: Record<string, string> = {};

beforeAll(async () => {
  for (const name of ["ada", "bo"]) {
    await server().call("runtime::Identity::create", name, "user");
    tokens[name] = succeeded(await app.bundle(["token", `--user=${name}`])).stdout.trim();
  }
});

const statusOf = async (method: string, path: string, token: string | null, body?: string) =>
  (await server().fetch(path, { method, body }, token)).status;

test("a user writes, lists, reads and removes their files", async () => {
  expect(await statusOf("PUT", "files/2/pages/a b.html", tokens.ada, "<script>")).toBe(200);
  const listing = await (await server().fetch("files/2/pages/", {}, tokens.ada)).json();
  expect(listing).toMatchObject([{ path: "files/2/pages/a b.html", size: 8 }]);
  const file = await server().fetch("files/2/pages/a b.html", {}, tokens.ada);
  expect([await file.text(), file.headers.get("content-security-policy")]).toEqual(["<script>", "sandbox"]);
  expect(await statusOf("DELETE", "files/2/pages/a b.html", tokens.ada)).toBe(200);
  expect(await statusOf("GET", "files/2/pages/a b.html", tokens.ada)).toBe(404);
});

test("they are for their owner and an admin, whether or not they exist", async () => {
  await statusOf("PUT", "files/2/mine.txt", tokens.ada, "mine");
  for (const path of ["files/2/mine.txt", "files/2/none.txt"]) {
    for (const method of ["GET", "PUT", "DELETE"]) {
      expect([await statusOf(method, path, tokens.bo), await statusOf(method, path, null)]).toEqual([403, 401]);
    }
  }
  expect(await (await server().fetch("files/2/mine.txt")).text()).toBe("mine");
});

test("an upload that is too large, or is cut off, leaves the old file", async () => {
  await statusOf("PUT", "files/1/cut/data.csv", server().token, "old");
  const { hostname, port } = new URL(server().url);
  const upload = (length: number) =>
    connect(Number(port), hostname)
      .setEncoding("latin1")
      .on("connect", function (this: ReturnType<typeof connect>) {
        this.write(
          `PUT /files/1/cut/data.csv HTTP/1.1\r\nhost: localhost\r\nauthorization: ${server().token}\r\ncontent-length: ${length}\r\n\r\nnew`,
        );
      });
  const large = upload(2 << 20);
  expect(await new Promise((resolve) => large.once("data", resolve))).toMatch(/^HTTP\/1.1 413/);
  large.destroy();

  const cut = upload(1000);
  const names = () => fs.readdirSync(app.path("files/1/cut"));
  await eventually(() => names().length === 2);
  cut.destroy();
  await eventually(() => names().length === 1);
  expect(app.read("files/1/cut/data.csv")).toBe("old");
});

test("a task's result can be read by its owner alone, and not changed", async () => {
  const id = await server().spawn("answer", [], tokens.ada);
  await eventually(async () => !(await server().call("runtime::Task::is_running", id)));
  const path = `files/0/tasks/${id}/result.gcb?json`;
  expect(await (await server().fetch(path, {}, tokens.ada)).json()).toEqual([4, 2]);
  expect(await statusOf("GET", path, tokens.bo)).toBe(403);
  expect((await server().post("runtime::Task::info", [2, id], tokens.bo)).body).toBe(null);
  expect((await server().post("runtime::Task::history", [0, 10], tokens.bo)).body).toEqual([]);
  expect(await statusOf("PUT", `files/2/tasks/${id}/result.gcb`, tokens.ada, "forged")).toBe(403);
});

test("static files are for anyone, with a media type and an ETag", async () => {
  expect(await (await server().fetch("", {}, null)).text()).toBe("<p>home</p>");
  expect(await (await server().fetch("maps", {}, null)).text()).toBe("<p>maps</p>");
  const { headers } = await server().fetch("app.js", {}, null);
  expect(headers.get("content-type")).toMatch(/^text\/javascript/);
  expect((await server().fetch("app.js", { headers: { "if-none-match": headers.get("etag")! } })).status).toBe(304);
});

test("hidden names, and links that lead out, are not found", async () => {
  fs.symlinkSync(app.path("outside.txt"), app.path("webroot/link.txt"));
  fs.mkdirSync(app.path("files/3"), { recursive: true });
  fs.symlinkSync(app.dir, app.path("files/3/out"));
  expect(await statusOf("GET", ".secret", null)).toBe(404);
  expect(await statusOf("GET", "link.txt", null)).toBe(404);
  expect(await statusOf("GET", "files/3/out/outside.txt", tokens.bo)).toBe(404);
  expect(await statusOf("PUT", "files/3/out/outside.txt", tokens.bo, "changed")).toBe(404);
  expect(app.read("outside.txt")).toBe("outside");
});
