import { createHash } from "node:crypto";
import fs from "node:fs";
import { compiled, succeeded } from "../../support/project.ts";
import { eventually, Served, served } from "../../support/server.ts";

const app = compiled(`
  @permission("report", "reads reports");
  @role("analyst", "report");
  @expose fn who(): String { return User::me().name; }
  @expose @permission("report", "admin") fn report(): int { return 1; }
  @expose @permission("public") fn open(): int { return User::current(); }
  @expose fn apply(f: function) {}
  @expose fn enrol_and_fail() { Identity::create("ghost", "user"); throw Identity::get_by_name("ghost")?.role; }
`);
const server = served(app);

const user = async (...args: string[]) => succeeded(await app.bundle(["user", ...args])).stdout;
const tokenOf = async (...flags: string[]) => succeeded(await app.bundle(["token", ...flags])).stdout.trim();
const statuses = (token: string | null) =>
  Promise.all(
    ["open", "who", "report"].map(async (name) => (await server().post(`project::${name}`, [], token)).status),
  );

function setPassword(name: string, typed: string): Promise<unknown> {
  const { child, done } = app.start(["dist/project.js", "user", "password", name]);
  child.stdin!.end(`${typed}\n`);
  return done.then(succeeded);
}

test("it is closed by default, and a changed token is no token", async () => {
  expect(await statuses(null)).toEqual([200, 401, 401]);
  expect(await statuses(`Bearer ${server().token}`)).toEqual([200, 200, 200]);
  expect(await statuses(server().token.replace(/^1\.0\.\d/, "1.0.9"))).toEqual([200, 401, 401]);
  expect((await server().post("runtime::Identity::login", ["root", ""], null)).status).toBe(401);
});

test("commands change users beside a running server, which sees it at the next request", async () => {
  await user("add", "ada");
  const token = await tokenOf("--user=ada");
  expect(await statuses(token)).toEqual([200, 200, 403]);
  await user("role", "ada", "analyst");
  expect(await statuses(token)).toEqual([403, 403, 200]);
  expect(await user("show", "ada")).toMatch(/permissions +report\n/);
  await user("remove", "ada");
  await user("add", "ada");
  expect(await statuses(token)).toEqual([200, 401, 401]);
});

test("a plain user reaches nothing of the library's that needs admin or debug", async () => {
  await user("add", "cy");
  const token = await tokenOf("--user=cy");
  const paths = [
    "Identity::token",
    "Identity::all",
    "User::setPassword",
    "SecurityEntity::set",
    "UserRole::set",
    "Scheduler::add",
    "PeriodicTask::set",
    "Runtime::root",
    "Runtime::backup_full",
  ];
  for (const path of paths)
    expect([path, (await server().post(`runtime::${path}`, [], token)).status]).toEqual([path, 403]);
  expect((await server().post("runtime::System::exec", ["true", []], server().token)).status).toBe(404);
  expect((await server().post("project::apply", ["project::report"], token)).status).toBe(400);
  expect((await server().post("project::apply", ["project::report"])).status).toBe(200);
});

test("a login lasts until a logout or a new password, and only a hash is kept", async () => {
  await user("add", "bo");
  await setPassword("bo", "sécret");
  const hashed = createHash("sha256").update("sécret").digest("hex");
  const response = await server().fetch("runtime::Identity::login", { method: "POST", body: '["bo", "sécret"]' }, null);
  const cookie = response.headers.get("set-cookie")!;
  expect(cookie).toMatch(/^greycat=.+; HttpOnly; SameSite=Strict; Path=\//);
  expect((await server().post("project::who", [], null, { cookie: cookie.split(";")[0] })).body).toBe("bo");

  const first = await response.json();
  const second = (await server().post("runtime::User::login", [btoa(`bo:${hashed}`), false], null)).body;
  await server().post("runtime::User::logout", [], first);
  expect([(await statuses(first))[1], (await statuses(second))[1]]).toEqual([401, 200]);
  await setPassword("bo", "other");
  expect((await statuses(second))[1]).toBe(401);

  const [wrong, unknown] = [
    ["bo", "sécret"],
    ["nobody", "x"],
  ].map((args) => server().post("runtime::Identity::login", args, null));
  expect(await wrong).toEqual({ ...(await unknown), status: 401 });
  expect(app.read("gcdata/security/users.json")).not.toContain(hashed);
  expect(fs.statSync(app.path("gcdata/security/key")).mode & 0o077).toBe(0);
});

test("a token expires", async () => {
  const token = await server().call("runtime::Identity::token", 1, "50ms");
  await eventually(async () => (await statuses(token))[1] === 401);
  expect(await statuses(token)).toEqual([200, 401, 401]);
});

test("a change to users is seen by its entry point, and dropped if that fails", async () => {
  expect((await server().post("project::enrol_and_fail")).body.message).toBe("user");
  expect(await user("list")).not.toContain("ghost");
});

test.each([
  [["user", "add", "root"], "already"],
  [["user", "add", "dee", "pilot"], "there is no role `pilot`"],
  [["user", "remove", "root"], "built in"],
  [["token", "--user=nobody"], "there is no user `nobody`"],
])("%j is refused", async (args, message) => {
  expect(await app.bundle(args)).toMatchObject({ code: 1, stderr: expect.stringContaining(message) });
});

test("only the first start shows root's link, and tokens outlast a restart", async () => {
  const first = await Served.start(app, ["--data=fresh"]);
  const [, token] = await first.running.seen(/\?authorization=(\S+)\n/);
  await first.stop();
  const second = await Served.start(app, ["--data=fresh"]);
  expect((await second.post("project::who", [], token)).body).toBe("root");
  expect((await second.stop()).stdout).not.toContain("authorization");
});

test("--user makes every request that user's, with a warning", async () => {
  const open = await Served.start(app, ["--data=open", "--user=root"]);
  expect((await open.post("project::who", [], null)).body).toBe("root");
  expect((await open.stop()).stdout).toMatch(/WARN .*impersonating/);
});
