import { cpSync, existsSync, readdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { PACKAGE_FOLDER } from "../compiler/installation.ts";
import { UsageError } from "../runtime-lib/launcher/usage.ts";

const TEMPLATE = path.join(PACKAGE_FOLDER, "cli/template");
/** Not part of the template, since npm leaves a `.gitignore` out of a package. */
const IGNORED = ["node_modules/", "gen/", "dist/", "gcdata/", "files/", "backup/", ".env"];

/** The folder may exist, and hold a package.json or a repository, but nothing in it is replaced. */
export function newCommand(directory: string): void {
  const taken = readdirSync(TEMPLATE).find((name) => existsSync(path.join(directory, name)));
  if (taken !== undefined) throw new UsageError(`${path.join(directory, taken)} already exists; name another folder`);
  cpSync(TEMPLATE, directory, { recursive: true });
  const ignoreFile = path.join(directory, ".gitignore");
  if (!existsSync(ignoreFile)) writeFileSync(ignoreFile, `${IGNORED.join("\n")}\n`);
  console.log(`created a project in ${directory}; in there, try \`gclc run\`, \`gclc test\` and \`gclc serve\``);
}
