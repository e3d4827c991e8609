// `/files/<user id>/…`: each user's own folder.
import { promises as fs } from "node:fs";
import { join, relative, sep } from "node:path";
import { ANONYMOUS } from "../../security/accounts.ts";
import { reasonOf } from "../../store/disk/folder.ts";
import type { TaskBoard } from "../../tasks/board.ts";
import { Refusal } from "../../tasks/failure.ts";
import { jsonText } from "../../text/text.ts";
import { currentDialect } from "../../types/program.ts";
import { compareStrings } from "../../values/order.ts";
import { Time } from "../../values/time.ts";
import { type Caller, demand, denial } from "../callers.ts";
import { type Exchange, isReading, sendJson, wrongMethod } from "../exchange.ts";
import type { Invoker } from "../invoker.ts";
import { type Found, findWithin, notFound, segmentsOf, sendFile } from "./disk.ts";
import { receiveFile, UPLOAD_PREFIX } from "./upload.ts";

/** What the file system says of a path that cannot be a file, as opposed to a failing disk. */
const BAD_PATH_CODES = ["EEXIST", "EISDIR", "ENOTDIR", "ENOTEMPTY", "ENAMETOOLONG", "EINVAL", "ENOENT"];

export class UserFiles {
  constructor(
    private readonly tasks: TaskBoard,
    private readonly invoker: Invoker,
    private readonly maxUpload: number,
  ) {}

  async serve(exchange: Exchange, caller: Caller): Promise<void> {
    demand(caller, ["files"]);
    const [, id = "", ...segments] = segmentsOf(exchange.path);
    if (!/^(0|[1-9]\d{0,14})$/.test(id)) throw notFound();
    const owner = this.ownerOf(Number(id), segments);
    if (owner !== caller.userId && !caller.permissions.has("admin"))
      throw denial(caller, "these files are another user's");
    const home = `files/${owner}`;
    if (isReading(exchange)) return this.read(exchange, caller, home, segments);
    try {
      await this.change(exchange, home, segments);
    } catch (error) {
      if (error instanceof Refusal) throw error;
      const isBadPath = BAD_PATH_CODES.includes((error as NodeJS.ErrnoException).code ?? "");
      throw new Refusal(isBadPath ? 400 : 500, `cannot write ${[home, ...segments].join("/")}: ${reasonOf(error)}`);
    }
    sendJson(exchange.response, "null");
  }

  /** Under user 0, a task's id is enough to find its folder. */
  private ownerOf(id: number, [folder, taskId]: readonly string[]): number {
    return id === ANONYMOUS && folder === "tasks" ? (this.tasks.find(Number(taskId))?.userId ?? id) : id;
  }

  private async read(exchange: Exchange, caller: Caller, home: string, segments: readonly string[]): Promise<void> {
    const { response, query } = exchange;
    const found = await findWithin(home, segments);
    // A page among a user's files must not run with the rights of whoever opens it.
    response.setHeader("content-security-policy", "sandbox").setHeader("x-content-type-options", "nosniff");
    response.setHeader("cache-control", "private, no-cache");
    if (found === null && segments.length === 0) return sendJson(response, "[]");
    if (found === null) throw notFound();
    if (found.stats.isDirectory()) return sendJson(response, await listing(home, segments, found));
    const isResult = segments[0] === "tasks" && segments.at(-1) === "result.gcb";
    if (!isResult || !new URLSearchParams(query).has("json")) return sendFile(exchange, found, segments.at(-1)!);
    sendJson(response, await this.invoker.resultAsJson(join(home, ...segments), caller));
  }

  private async change(exchange: Exchange, home: string, segments: readonly string[]): Promise<void> {
    const { method } = exchange.request;
    if (method !== "PUT" && method !== "POST" && method !== "DELETE")
      throw wrongMethod(exchange, "GET, PUT, POST, DELETE");
    const path = await writablePath(home, segments);
    if (method === "DELETE") {
      if ((await findWithin(home, segments)) === null) throw notFound();
      await fs.rm(path, { recursive: true });
    } else if (exchange.path.endsWith("/")) await fs.mkdir(path, { recursive: true });
    else await receiveFile(exchange, path, this.maxUpload);
  }
}

/** Where a change to `segments` lands, once the links on the way there are followed. */
async function writablePath(home: string, segments: readonly string[]): Promise<string> {
  if (segments.length === 0) throw new Refusal(403, "a user's folder cannot be replaced or removed");
  await fs.mkdir(home, { recursive: true });
  let existing = 0;
  while (existing < segments.length && (await exists(join(home, ...segments.slice(0, existing + 1))))) existing++;
  const parents = Math.min(existing, segments.length - 1);
  const [last, folder] = await Promise.all(
    [existing, parents].map((count) => findWithin(home, segments.slice(0, count))),
  );
  if (last === null || folder === null) throw notFound();
  const path = join(folder.path, ...segments.slice(parents));
  const [top] = relative(await fs.realpath(home), path).split(sep);
  // Some file systems ignore letter case, and final dots and spaces.
  if (/^tasks[. ]*$/i.test(top)) throw new Refusal(403, "the folder `tasks` can only be read");
  return path;
}

function exists(path: string): Promise<boolean> {
  return fs.lstat(path).then(
    () => true,
    () => false,
  );
}

/** As an `Array<File>`, written by hand so that a program that uses no `io` does not have to carry it. */
async function listing(home: string, segments: readonly string[], folder: Found): Promise<string> {
  const names = (await fs.readdir(folder.path)).filter((name) => !name.startsWith(UPLOAD_PREFIX)).sort(compareStrings);
  const label = currentDialect() === 6 ? '"_type":"io.File",' : "";
  const entries: string[] = [];
  for (const name of names) {
    const stats = (await findWithin(home, [...segments, name]))?.stats;
    if (stats === undefined) continue;
    const path = JSON.stringify([home, ...segments, stats.isFile() ? name : `${name}/`].join("/"));
    const modified = jsonText(new Time(Math.round(stats.mtimeMs * 1000)));
    entries.push(
      `{${label}"path":${path},"size":${stats.isFile() ? stats.size : null},"last_modification":${modified}}`,
    );
  }
  return `[${entries.join(",")}]`;
}
