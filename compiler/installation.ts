import { statSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";

const require = createRequire(import.meta.url);

/** Where gclc is installed. Bundles take the runtime from here, so a project needs no `node_modules` of its own. */
export const PACKAGE_FOLDER: string = path.dirname(require.resolve("gclc/package.json"));

export const VERSION: string = require("gclc/package.json").version;

/** Differs between two installations of gclc, and between two builds of a checkout, even at one version. */
export function installationId(): string {
  return `${VERSION} ${statSync(path.join(PACKAGE_FOLDER, "lib/compiler/build.js")).mtimeMs}`;
}
