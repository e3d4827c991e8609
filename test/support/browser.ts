// Headless Chromium, for the tests that `npm run test:browser` runs.
import fs from "node:fs";
import path from "node:path";
import { type Browser, type BrowserContextOptions, chromium, type Locator, type Page } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];
/** Without these, Chromium calls its makers at every start. */
const FLAGS = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--disable-quic",
  "--disable-gpu",
  "--no-first-run",
];

/** Long enough for a loaded machine, and short enough that Playwright, not jest, says what was waited for. */
const PATIENCE_MS = 80_000;

let browser: Browser;
let problems: string[] = [];

beforeAll(async () => {
  browser = await chromium.launch({ executablePath: findChromium(), args: FLAGS });
});

afterEach(async () => {
  const found = problems;
  await Promise.all(browser.contexts().map((context) => context.close()));
  problems = [];
  expect(found).toEqual([]);
});

afterAll(() => browser?.close());

/** A tab with no cookies. The test fails if its script throws, breaks its policy, or turns to another server. */
export async function newPage(url: string, options: BrowserContextOptions = {}): Promise<Page> {
  const context = await browser.newContext({ baseURL: url, ...options });
  context.setDefaultTimeout(PATIENCE_MS);
  await context.route(
    (target) => !target.href.startsWith(url),
    (route) => {
      problems.push(`a request for ${route.request().url()}`);
      return route.abort();
    },
  );
  const page = await context.newPage();
  page.on("pageerror", (error) => problems.push(String(error.stack)));
  page.on("console", (message) => /Content.Security.Policy/.test(message.text()) && problems.push(message.text()));
  return page;
}

/** Waits until the text is on the page, or in that part of it. */
export function shows(where: Page | Locator, text: string | RegExp): Promise<void> {
  return where.getByText(text).first().waitFor();
}

export function press(where: Page | Locator, name: string): Promise<void> {
  return where.getByRole("button", { name, exact: true }).click();
}

export function follow(where: Page | Locator, name: string): Promise<void> {
  return where.getByRole("link", { name, exact: true }).first().click();
}

function findChromium(): string {
  const onPath = (process.env.PATH ?? "")
    .split(path.delimiter)
    .flatMap((folder) => NAMES.map((name) => path.join(folder, name)));
  const found = process.env.CHROMIUM ?? onPath.find((file) => fs.existsSync(file));
  if (found === undefined) throw new Error("these tests need Chromium: install it, or set CHROMIUM to its path");
  return found;
}
