// What the bridge thread can be asked to do. Services are imported statically, since a dynamic import would make the
// bundler initialise all that they use lazily, and V8 would no longer treat those modules' constants as constant.

import * as http from "./http-client/service.ts";
import * as pages from "./store/disk/level-service.ts";
import { processes } from "./tasks/processes.ts";
import type { BridgeLink } from "./threads/bridge.ts";
import { serveBridge } from "./threads/bridge-host.ts";

/** Takes up the bridge role, given the `data` of the thread's assignment. */
export function runBridge(data: unknown): void {
  serveBridge(data as BridgeLink, {
    http,
    pages,
    processes,
  });
}
