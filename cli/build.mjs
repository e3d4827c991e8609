// Joins what `tsc` made into two CommonJS files: the `gclc` command, and all that `load-commands.ts` loads for it.
// Node's loader of ES modules would take longer than a `run` with nothing to build does.
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

await build({
  absWorkingDir: fileURLToPath(new URL("..", import.meta.url)),
  entryPoints: ["lib/cli/main.js", "lib/cli/commands.js"],
  outdir: "lib/cli",
  outExtension: { ".js": ".cjs" },
  bundle: true,
  packages: "external",
  platform: "node",
  target: "node20",
  supported: { "dynamic-import": false },
  define: { "import.meta.url": "__url" },
  banner: { js: '"use strict"; const __url = require("node:url").pathToFileURL(__filename).href;' },
});
