// Node takes a `.js` file for CommonJS or for an ES module by the nearest package.json, which is the user's. So the
// bundle uses the syntax of neither, and finds `require` and its own path in whichever way there is.
import { GENERATED_MARK } from "./output-folder.ts";

// The parentheses around the second function tell V8 to compile it at once, rather than to scan it twice.
export const WRAPPER_START = `// ${GENERATED_MARK}. Do not edit.
(function (bundle) {
  if (!process.getBuiltinModule) {
    console.error("error: this program needs Node 20.16, 22.3 or later, not " + process.versions.node);
    process.exit(1);
  }
  if (typeof require === "function" && typeof __filename === "string") {
    bundle(require, __filename);
    return;
  }
  // An ES module. Its \`import.meta\` would be a syntax error in CommonJS, but a stack frame knows the URL too.
  const { prepareStackTrace } = Error;
  Error.prepareStackTrace = (_, frames) => frames[0].getFileName();
  const url = new Error().stack;
  Error.prepareStackTrace = prepareStackTrace;
  bundle(process.getBuiltinModule("node:module").createRequire(url), process.getBuiltinModule("node:url").fileURLToPath(url));
})((function (__nodeRequire, __bundlePath) {
"use strict";
let __runtime;`;

export const WRAPPER_END = "}));";
