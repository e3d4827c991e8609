import { existsSync, readFileSync, statSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

/** Where gclc is installed. Bundles take the runtime from here, so a project needs no `node_modules` of its own. */
export const PACKAGE_FOLDER: string = packageAround(fileURLToPath(import.meta.url));

export const VERSION: string = JSON.parse(readFileSync(path.join(PACKAGE_FOLDER, "package.json"), "utf8")).version;

/** Differs between two installations of gclc, and between two builds of a checkout, even at one version. */
export function installationId(): string {
  return `${VERSION} ${statSync(path.join(PACKAGE_FOLDER, "lib/compiler/build.js")).mtimeMs}`;
}

/** This file runs from `lib/`, and in tests from among the sources. */
function packageAround(file: string): string {
  const folder = path.dirname(file);
  return existsSync(path.join(folder, "package.json")) ? folder : packageAround(folder);
}
