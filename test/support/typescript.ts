import path from "node:path";
import { ROOT, type ScratchProject } from "./project.ts";

const compilerOptions = {
  strict: true,
  noEmit: true,
  target: "es2022",
  module: "nodenext",
  skipLibCheck: true,
  types: ["node"],
};

/** What `tsc --strict` says of a built project that has had `linkPackage`: nothing, if all is well. */
export async function typeCheck(project: ScratchProject): Promise<string> {
  project.write({
    "package.json": '{ "type": "module" }',
    "tsconfig.json": JSON.stringify({ compilerOptions, include: ["*.ts", "gen"] }),
  });
  const { stdout, stderr } = await project.node([path.join(ROOT, "node_modules/typescript/bin/tsc"), "-p", "."]);
  return stdout + stderr;
}
