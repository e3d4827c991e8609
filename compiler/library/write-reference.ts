// `npm run docs`: writes docs/reference/ from the libraries' declarations.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { modulesByLibrary } from "./check.ts";
import { RUNTIME_FOLDER } from "./declarations.ts";
import { referencePages } from "./reference.ts";

const folder = join(RUNTIME_FOLDER, "../docs/reference");
const pages = referencePages(modulesByLibrary());

rmSync(folder, { recursive: true, force: true });
mkdirSync(folder, { recursive: true });
for (const [name, text] of pages) writeFileSync(join(folder, name), text);
