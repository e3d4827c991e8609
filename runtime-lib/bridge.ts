// What the bridge thread can be asked to do.

import type { BridgeLink } from "./threads/bridge.ts";
import { serveBridge } from "./threads/bridge-host.ts";

/** Takes up the bridge role, given the `data` of the thread's assignment. */
export function runBridge(data: unknown): void {
  serveBridge(data as BridgeLink, {
    pages: () => import("./store/disk/level-service.ts"),
  });
}
