// `gclc serve --watch`. The server is a process of its own, so that each build starts with nothing left of the last.
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import type { BuildOptions } from "../compiler/bundle/layout.ts";
import { watch } from "../compiler/watch.ts";
import { readDotenv } from "../runtime-lib/launcher/dotenv.ts";
import { resolveOptions, splitCommandLine } from "../runtime-lib/launcher/options.ts";
import { reportBuild } from "./build.ts";
import { reportFailure } from "./report.ts";

export async function serveAndWatch(options: BuildOptions, args: readonly string[]): Promise<void> {
  // No change to a source would mend a wrong option.
  resolveOptions(splitCommandLine(args).flags, process.env, readDotenv());
  const server = new RestartingServer(args);
  const stopping = new AbortController();
  for (const signal of ["SIGTERM", "SIGINT"]) process.once(signal, () => stopping.abort());
  console.log("watching for changes; stop with Ctrl+C");
  await watch(
    options,
    {
      built(result, milliseconds): void {
        reportBuild(result, milliseconds);
        // After a failed build, the last good one goes on serving.
        if (result.bundle !== undefined) server.restart(result.bundle);
      },
      failed: reportFailure,
    },
    stopping.signal,
  );
  await server.stop();
}

class RestartingServer {
  private child: ChildProcess | undefined;
  /** The old server must have let go of the port and the graph before the next starts. */
  private turn: Promise<void> = Promise.resolve();

  constructor(private readonly args: readonly string[]) {}

  restart(bundle: string): void {
    this.turn = this.stop().then(() => {
      this.child = spawn(process.execPath, [bundle, "serve", ...this.args], { stdio: "inherit" });
    });
  }

  async stop(): Promise<void> {
    await this.turn;
    const { child } = this;
    if (child === undefined || child.exitCode !== null || child.signalCode !== null) return;
    child.kill("SIGTERM");
    await once(child, "exit");
  }
}
