// The Explorer as a person uses it, on fixtures/cabinet.
import { follow, newPage, press, shows } from "../support/browser.ts";
import { copyOf, succeeded } from "../support/project.ts";
import { served } from "../support/server.ts";

const MARKUP = `<img src=x onerror="document.title='run'"><script>document.title='run'</script>`;

const app = copyOf("cabinet");
beforeAll(() => app.build());
const server = served(app);

/** Through a link with root's token. */
async function open(address, options = {}) {
  const page = await newPage(server().url, options);
  await page.goto(`/explorer/${address}${address.includes("?") ? "&" : "?"}authorization=${server().token}`);
  return page;
}

const field = (page, name) => page.getByLabel(name, { exact: true });
const result = (page) => page.getByRole("region", { name: "Result" });
const keys = (page) => page.getByRole("rowheader").allTextContents();

test("logs in with a password, stays at the place, and logs out", async () => {
  await server().call("runtime::Identity::create", "ada", "admin");
  await server().call("runtime::Identity::set_password", "ada", "secret");
  const page = await newPage(server().url);
  await page.goto("/explorer/graph/?at=project::sites");
  await field(page, "Name").fill("ada");
  await field(page, "Password").fill("wrong");
  await press(page, "Log in");
  await shows(page.getByRole("alert"), "Wrong name or password");
  await field(page, "Password").fill("secret");
  await press(page, "Log in");
  await shows(page, "Harbour");
  await press(page, "Log out");
  await shows(page, "Log in to the Explorer");
  expect((await page.request.post("/explorer/api/overview")).status()).toBe(401);
});

test("shows nothing of the graph to a user without `debug`", async () => {
  succeeded(await app.bundle(["user", "add", "guest"]));
  const page = await newPage(server().url);
  await page.goto("/explorer/graph/");
  await press(page, "Token");
  await field(page, "Token").fill(succeeded(await app.bundle(["token", "--user=guest"])).stdout);
  await press(page, "Log in");
  await shows(page, "No access");
  const status = await page.evaluate(
    `fetch("/explorer/api/browse", { method: "POST", body: '{"path":[]}' }).then((r) => r.status)`,
  );
  expect(status).toBe(403);
  await follow(page, "Files");
  await shows(page, "No files here yet");
});

test("walks from home to a series, and back, with no token left in the address", async () => {
  const page = await open("");
  await shows(page, /gclc \d+\.\d+/);
  expect(page.url()).toBe(`${server().url}explorer/`);
  for (const link of ["sites", "Summit", "neighbour", "weather"]) await follow(page, link);
  await shows(page, "240 entries in view");
  await press(page, "wind");
  await shows(page.locator(".u-legend"), "wind");
  await page.reload();
  await shows(page.locator(".u-legend"), "wind");
  await page.goBack();
  await shows(page, "Airfield");
});

test("samples again when one zooms", async () => {
  const page = await open("graph/?at=project::levels");
  await shows(page, "60,000 entries in view, sampled");
  const { x, y, width } = await page.locator(".u-over").boundingBox();
  await page.mouse.move(x + width * 0.45, y + 50);
  await page.mouse.down();
  await page.mouse.move(x + width * 0.55, y + 50, { steps: 4 });
  await page.mouse.up();
  await shows(page, /^[56],\d{3} entries in view, drawn/);
  await page.mouse.wheel(0, -1200);
  await shows(page, /^\d{3} entries in view$/);
  await page.goBack();
  await shows(page, /^[56],\d{3} entries in view/);
  await press(page, "Show all");
  await shows(page, "60,000 entries in view");
});

test("pages and searches an index", async () => {
  const page = await open("graph/?at=project::words");
  await press(page, "Last page");
  await shows(page, "951–1,000 of 1,000");
  await field(page, "Search").fill("word12");
  await shows(page, "word120");
  expect(await keys(page)).toHaveLength(11);
  await page.goBack();
  await shows(page, "1–50 of 1,000");
  expect(await field(page, "Search").inputValue()).toBe("");
});

test("is used by keyboard, and comes back to where a page was left", async () => {
  const page = await open("graph/?at=project::sites");
  await shows(page, "Harbour");
  // From the heading: the reload button, the search box, the first key.
  for (const key of ["Tab", "Tab", "Tab", "Enter"]) await page.keyboard.press(key);
  await page.locator("h1:focus", { hasText: "Airfield" }).waitFor();
  await page.waitForFunction(`document.title === "Airfield · Explorer"`);
  await follow(page, "weather");
  await press(page, "grid");
  await follow(page, "2025-01-03T00:00:00Z");
  await shows(page, "3 fields");
  await page.goBack();
  await shows(page, "1–50 of 240");
  expect(await page.evaluate("scrollY")).toBeGreaterThan(500);
});

test("pans a nodeGeo, and opens a point", async () => {
  const page = await open("graph/?at=project::places");
  await shows(page, "3 entries around here");
  const { x, y, width, height } = await page.locator("canvas").boundingBox();
  await page.mouse.move(x + 100, y + 100);
  await page.mouse.down();
  await page.mouse.move(x + 200, y + 100, { steps: 2 });
  await page.mouse.up();
  await page.waitForURL(/camera=/);
  const dragged = page.url();
  await page.keyboard.press("ArrowDown");
  await page.waitForURL((url) => url.href !== dragged);
  await page.mouse.click(x + width / 2 + 100, y + height / 2 - 80);
  await shows(page, "Airfield");
});

test("calls a function from its form, and loses no digit", async () => {
  const page = await open("functions/");
  await field(page, "a").fill("9007199254740993");
  await field(page, "b").fill("two");
  await press(page, "Call");
  await shows(page.getByRole("alert"), "two");
  await field(page, "b").fill("2");
  await press(page, "Call");
  await shows(result(page), "9007199254740995");
});

test("has an input for each kind of parameter", async () => {
  const page = await open("functions/?name=project::echo");
  await field(page, "text").fill('a "b"');
  await field(page, "sky").selectOption("rain");
  await field(page, "when").fill("2025-03-01T09:30");
  await field(page, "span").fill("2s");
  await page.getByRole("checkbox").check();
  await field(page, "centre latitude").fill("0");
  await field(page, "centre longitude").fill("90");
  await press(page, "Add to flags");
  await field(page, "extra").fill('{"a":[1]}');
  const [response] = await Promise.all([page.waitForResponse(/project::echo/), press(page, "Call")]);
  const area = { centre: { lat: expect.closeTo(0), lng: expect.closeTo(90) }, radius: 500 };
  expect(await response.json()).toEqual(['a "b"', "rain", "2025-03-01T09:30:00Z", 2e6, area, [false], { a: [1] }]);
});

test("shows a task's table as a grid and as a chart", async () => {
  const page = await open("functions/?name=project::daily");
  await field(page, "days").fill("30");
  await press(page, "Start as a task");
  await shows(result(page), "2025-01-02T00:00:00Z");
  await press(page, "Chart");
  await shows(page.locator(".u-legend"), "column 2");
  await page.goBack();
  expect(await field(page, "days").inputValue()).toBe("30");
});

test("follows a task's progress, and cancels it", async () => {
  const page = await open("functions/?name=project::stall");
  await press(page, "Start as a task");
  await shows(page, "50%");
  await press(page, "Cancel");
  await shows(page, "It was cancelled");
  expect(await server().call("runtime::Task::running")).toEqual([]);
});

test("pauses a schedule", async () => {
  const page = await open("tasks/");
  await shows(page, "on Mon at 03:00");
  await press(page, "Pause");
  await shows(page, "paused");
  expect(await server().call("runtime::Scheduler::list")).toMatchObject([{ is_active: false }]);
});

test("uploads and deletes a file", async () => {
  const name = "a #1 & 100%.txt";
  const page = await open("files/");
  await page.locator("input[type=file]").setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from("hello") });
  await shows(page, "5 B");
  expect(app.read(`files/1/${name}`)).toBe("hello");
  page.once("dialog", (dialog) => dialog.accept());
  await press(page, `Delete ${name}`);
  await page.getByText(name).waitFor({ state: "detached" });
  expect(app.has(`files/1/${name}`)).toBe(false);
});

test("shows markup in a key, a value and an error as text", async () => {
  // Without its policy, so that this tests the pages and not the second line of defence.
  const page = await open("graph/?at=project::notes", { bypassCSP: true });
  const staysText = async () => {
    await shows(page, MARKUP);
    expect(await page.locator("main img, main script").count()).toBe(0);
    expect(await page.title()).not.toBe("run");
  };
  await staysText();
  await follow(page, "a/b?c#d&e");
  await page.reload();
  await shows(page, "a/b?c#d&e");
  await follow(page, "project::notes");
  await follow(page, MARKUP);
  await page.getByRole("heading", { name: MARKUP }).waitFor();
  await page.locator("pre").waitFor();
  await staysText();
  await page.goto("/explorer/functions/?name=project::fail");
  await press(page, "Start as a task");
  await shows(page, /at complain \(project\.gcl:\d+:\d+\)/);
  await staysText();
});

test("says when the server does not answer, and tries again", async () => {
  const page = await open("");
  await shows(page, "Workers");
  await page.route("**/api/browse", (route) => route.abort(), { times: 1 });
  await follow(page, "Graph");
  await shows(page, "The server does not answer");
  await press(page, "Try again");
  await shows(page, "project::sites");
});
