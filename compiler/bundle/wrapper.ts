// Node takes a `.js` file for CommonJS or for an ES module by the nearest package.json, which is the user's. So the
// bundle uses the syntax of neither, and finds `require` and its own path in whichever way there is.
import { GENERATED_MARK } from "./output-folder.ts";

/** What `import.meta.url` becomes. */
export const BUNDLE_URL = "__bundleUrl";

// The parentheses around the second function tell V8 to compile it at once, rather than to scan it twice.
export const WRAPPER_START = `// ${GENERATED_MARK}. Do not edit.
(function (bundle) {
  if (!process.getBuiltinModule) {
    console.error("error: this program needs Node 20.16, 22.3 or later, not " + process.versions.node);
    process.exit(1);
  }
  const { fileURLToPath, pathToFileURL } = process.getBuiltinModule("node:url");
  const { dirname } = process.getBuiltinModule("node:path");
  if (typeof require === "function" && typeof __filename === "string") {
    bundle(require, dirname(__filename), pathToFileURL(__filename).href);
    return;
  }
  // An ES module. Its \`import.meta\` would be a syntax error in CommonJS, but a stack frame knows the URL too.
  const { prepareStackTrace } = Error;
  Error.prepareStackTrace = (_, frames) => frames[0].getFileName();
  const url = new Error().stack;
  Error.prepareStackTrace = prepareStackTrace;
  bundle(process.getBuiltinModule("node:module").createRequire(url), dirname(fileURLToPath(url)), url);
})((function (require, __dirname, ${BUNDLE_URL}) {
"use strict";`;

export const WRAPPER_END = "}));";
