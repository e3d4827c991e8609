// The script of the runtime's threads when it runs unbundled, under a TypeScript program.

import { runBridge } from "./bridge.ts";
import { BRIDGE_ROLE } from "./threads/bridge.ts";
import { assignment } from "./threads/workers.ts";

const given = assignment();
if (given?.role === BRIDGE_ROLE) runBridge(given.data);
