// The bike twin's page, started as `npm run demo` starts it.
import { follow, newPage, press, shows } from "../support/browser.ts";
import { copyOf, type Running } from "../support/project.ts";
import { eventually } from "../support/server.ts";

const app = copyOf("bikes").linkPackage("esbuild");

const colours = (page) => page.locator(".dock").evaluateAll((docks) => docks.map((dock) => dock.style.cssText).join());

describe("the demo", () => {
  let demo: Running;
  let url: string;
  let explorerLink: string;

  beforeAll(async () => {
    demo = app.start(["demo.mjs", "--port=0"], { GBFS_URL: "" });
    [, url, explorerLink] = await demo.seen(/The twin: +(\S+)\nThe Explorer: +(\S+)\n/);
  });

  // Before the general clean-up, whose SIGKILL the demo could not pass on to its server.
  afterAll(async () => {
    demo.child.kill("SIGTERM");
    expect(await demo.done).toMatchObject({ code: 0, stdout: expect.stringContaining("stopping") });
  });

  test("says that it is simulated, and colours the stations for the slider's time", async () => {
    const page = await newPage(url);
    await page.goto("/");
    await shows(page, "Simulated data");
    await shows(page, /bikes at 72 stations/);
    const latest = await colours(page);
    await page.getByLabel("Time").fill("100");
    await eventually(async () => (await colours(page)) !== latest);
    await press(page, "Play");
    await eventually(async () => Number(await page.getByLabel("Time").inputValue()) > 103);
  });

  test("shows the week of the station that is clicked, and leads to its history", async () => {
    const page = await newPage(url);
    await page.goto(explorerLink);
    await page.goto("/");
    await page.locator(".dock", { hasText: "Market Square" }).click();
    await page.locator(".dock.chosen", { hasText: "Market Square" }).waitFor();
    const week = await (await page.request.post("/api::weekly_profile", { data: ["Market Square"] })).json();
    const cells = page.getByRole("table", { name: "A usual week" }).locator("td");
    expect(await cells.count()).toBe(168);
    expect(await cells.nth(24 + 3).getAttribute("title")).toBe(`Tue 3:00: ${Math.round(week[1][3] * 100)}% full`);
    await page.goBack();
    await page.locator(".dock.chosen", { hasText: "Abbey Bridge" }).waitFor();
    await page.goForward();
    await page.reload();
    await page.locator(".dock.chosen", { hasText: "Market Square" }).waitFor();
    await follow(page, "Its whole history, in the Explorer");
    await shows(page, /1,34\d entries in view/);
  });

  test("says when the server does not answer, and recovers by itself", async () => {
    const page = await newPage(url);
    await page.route("**/api::overview", (route) => route.abort());
    await page.goto("/");
    await shows(page, "The server does not answer");
    await page.unrouteAll();
    await shows(page, /bikes at 72 stations/);
    expect(await page.getByRole("alert").count()).toBe(0);
  });
});
