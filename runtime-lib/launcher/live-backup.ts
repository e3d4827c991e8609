// `backup` beside a running server. Only the graph's owner can read it, so the command leaves a request in the data
// folder. Plain files work on every system, need no port, and are no trouble to whatever copies that folder.
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { type DataFolder, GRAPH_FOLDER } from "../store/disk/folder.ts";
import type { Engine } from "../tasks/engine.ts";
import { fault } from "../values/error.ts";

const POLL_MS = 200;
/** A server that has not looked at a request for this long is taken for dead. */
const SILENCE_MS = 20_000;

// The stages of a request, as the ends of its file's name.
const ASKED = ".asked";
const TAKEN = ".taken";
const DONE = ".done";

type Reply = { readonly bytes: number } | { readonly error: string };

/** It is there while a server runs. A backup leaves out what is named after the graph's folder. */
function letterbox(folder: DataFolder): string {
  return join(folder.path, `${GRAPH_FOLDER}.requests`);
}

/** For the graph's owner. Gives a function that stops taking requests. */
export function offerBackups(engine: Engine): () => void {
  const box = letterbox(engine.graph.folder);
  const underWay = new Set<string>();
  rmSync(box, { recursive: true, force: true });
  mkdirSync(box, { mode: 0o700 });

  async function answer(request: string): Promise<void> {
    const file = readFileSync(request + ASKED, "utf8");
    renameSync(request + ASKED, request + TAKEN);
    underWay.add(request);
    const reply: Reply = await engine.backUp(file).then(
      (bytes) => ({ bytes }),
      (error: Error) => ({ error: error.message }),
    );
    underWay.delete(request);
    put(request + DONE, JSON.stringify(reply));
  }

  async function poll(): Promise<void> {
    for (const request of underWay) put(request + TAKEN, String(Date.now()));
    const asked = readdirSync(box).filter((name) => name.endsWith(ASKED));
    await Promise.all(asked.map((name) => answer(join(box, name.slice(0, -ASKED.length)))));
  }

  // If the folder cannot be used, the command finds out by the silence; the server has other work.
  const timer = setInterval(() => poll().catch(() => {}), POLL_MS);
  return () => {
    clearInterval(timer);
    rmSync(box, { recursive: true, force: true });
  };
}

export function takesRequests(folder: DataFolder): boolean {
  return existsSync(letterbox(folder));
}

/** Gives the size of the file. */
export async function askServerToBackUp(folder: DataFolder, file: string): Promise<number> {
  const request = join(letterbox(folder), `${process.pid}-${Date.now()}`);
  put(request + ASKED, resolve(file));
  try {
    const reply: Reply = JSON.parse(await replyTo(request, folder));
    if ("error" in reply) throw fault(reply.error);
    return reply.bytes;
  } finally {
    for (const stage of [ASKED, TAKEN, DONE]) rmSync(request + stage, { force: true });
  }
}

async function replyTo(request: string, folder: DataFolder): Promise<string> {
  for (let heard = Date.now(); Date.now() - heard < SILENCE_MS && takesRequests(folder); ) {
    await new Promise((resolve) => setTimeout(resolve, POLL_MS / 4));
    const reply = contentOf(request + DONE);
    if (reply !== undefined) return reply;
    heard = Number(contentOf(request + TAKEN)) || heard;
  }
  throw fault(`the process that has ${folder.location} open did not make the backup; try again`);
}

function contentOf(path: string): string | undefined {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return undefined;
  }
}

/** The other side never sees half of it. */
function put(path: string, content: string): void {
  writeFileSync(`${path}.partial`, content);
  renameSync(`${path}.partial`, path);
}
