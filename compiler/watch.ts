import { setTimeout as sleep } from "node:timers/promises";
import { Builder, type BuildResult } from "./build.ts";
import type { BuildOptions } from "./bundle/layout.ts";

export interface WatchListener {
  built(result: BuildResult, milliseconds: number): void;
  /** A file could not be read or written. Watching goes on. */
  failed(error: unknown): void;
}

const POLL_MILLISECONDS = 100;
/** Looking for changes takes at most this share of the time, however large the project. */
const POLL_SHARE = 1 / 50;

/**
 * Builds, and builds again whenever a source changes, until `signal` aborts. It polls the very files and folders that
 * the last build looked at, which also works on network and container mounts, and for folders that do not exist yet.
 */
export async function watch(options: BuildOptions, listener: WatchListener, signal?: AbortSignal): Promise<void> {
  const builder = new Builder(options);
  while (!signal?.aborted) {
    const start = performance.now();
    let pause = POLL_MILLISECONDS;
    try {
      if (builder.hasChanges()) listener.built(await builder.build(), performance.now() - start);
      else pause = Math.max(pause, (performance.now() - start) / POLL_SHARE);
    } catch (error) {
      listener.failed(error);
      pause *= 10;
    }
    await sleep(pause);
  }
}
