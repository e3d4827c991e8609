// `dist/project.runtime.js`: the runtime, with the libraries that one program needs. It is a file of its own so that
// V8's code for it can be kept between runs (`runtime-lib/launcher/load.ts`), and so that an edit does not rebuild it.
import { createHash } from "node:crypto";
import { readCached, writeCached } from "../../runtime-lib/launcher/user-cache.ts";
import { installationId, PACKAGE_FOLDER } from "../installation.ts";
import { COMMON_OPTIONS, entry, esbuild, withPortableNames } from "./esbuild.ts";
import { GENERATED_MARK } from "./output-folder.ts";

/** What the program's bundle takes from the runtime besides `gclc/runtime`, and users cannot import. */
export const INTERNALS = "gclc/runtime/$internals";

const INTERNALS_TEXT = `
import { launch } from "./lib/runtime-lib/launcher/launch.js";
import { wideAdd, wideDiv, wideMod, wideMul, wideSub } from "./lib/runtime-lib/values/int.js";
const internals = { launch, wideAdd, wideDiv, wideMod, wideMul, wideSub };`;

const EXPLORER_TEXT = `
import { mountExplorer } from "./lib/runtime-lib/explorer/mount.js";
mountExplorer();`;

/** What a program has besides the runtime that all have. */
export interface RuntimeParts {
  /** Of the built-in libraries. */
  readonly modules: readonly string[];
  readonly explorer: boolean;
}

/**
 * The text of a function that gives each module by the name that it is imported under. Bundling it takes longer than
 * compiling most programs does, and many programs have the same one, so it is kept in the user's cache.
 */
export async function bundleRuntime(parts: RuntimeParts): Promise<string> {
  const name = `${hash(JSON.stringify([PACKAGE_FOLDER, installationId(), esbuild.version, parts]))}.js`;
  const cached = readCached(name)?.toString();
  if (cached !== undefined && cached === withHeader(cached.slice(cached.indexOf("\n") + 1))) return cached;
  const text = withHeader(await runtimeFunction(parts));
  writeCached(name, () => text);
  return text;
}

/** The hash names V8's code for this text, and shows that a cached text is whole. */
function withHeader(body: string): string {
  return `// ${GENERATED_MARK}. Do not edit. ${hash(body)}\n${body}`;
}

function hash(text: string): string {
  return createHash("sha256").update(text).digest("hex").slice(0, 32);
}

async function runtimeFunction(parts: RuntimeParts): Promise<string> {
  const { outputFiles, metafile } = await esbuild.build({
    ...COMMON_OPTIONS,
    stdin: entry(entryText(parts)),
    format: "cjs",
    // Only a runtime that is not bundled asks where it is.
    define: { "import.meta.url": "undefined" },
    supported: { "dynamic-import": false },
    // Start-up takes time in proportion to the text. Names are kept, for profiles.
    minifyWhitespace: true,
    minifySyntax: true,
    metafile: true,
  });
  const code = toAscii(withPortableNames(outputFiles[0].text, Object.keys(metafile.inputs)));
  return `(function (require, __dirname) {
"use strict";
let __modules;
${code}return __modules;
});
`;
}

function entryText({ modules, explorer }: RuntimeParts): string {
  const names = ["gclc/runtime", ...modules.map((name) => `gclc/runtime/${name}`)];
  const members = [...names.map((name, i) => `"${name}": module${i}`), `"${INTERNALS}": internals`];
  return [
    ...names.map((name, i) => `import * as module${i} from "${name}";`),
    INTERNALS_TEXT,
    explorer ? EXPLORER_TEXT : "",
    `__modules = { ${members.join(", ")} };`,
  ].join("\n");
}

/** One char beyond Latin-1 would double the size of the text in memory, and esbuild leaves those in regular expressions. */
function toAscii(code: string): string {
  return code.replace(/[\u0080-\uffff]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`);
}
