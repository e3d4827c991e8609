// How long programs take to start.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildProject, gclc, runProcess, scratchFolder, timeProcesses } from "../harness/index.mjs";

/** Reading extra certificates can double the time that Node takes to start, which would flatter every ratio. */
const env = { NODE_EXTRA_CA_CERTS: undefined };

function built(program) {
  const source = scratchFolder();
  writeFileSync(join(source, "project.gcl"), program);
  return buildProject(source).folder;
}

export default async function* () {
  const hello = built('fn main() { println("hello"); }');
  const stored = built("var n: int?;\nfn write() { n = 1; }\nfn main() { println(n); }");
  // Named as a command, Node starts without the harness's memory probe, which would add to both sides.
  const node = (cwd, ...args) => ({ command: process.execPath, args, cwd, env });
  runProcess(node(stored, "dist/project.js", "run", "write"));
  const { bare, print, read, run } = timeProcesses(
    {
      bare: node(hello, "-e", "0"),
      print: node(hello, "dist/project.js"),
      read: node(stored, "dist/project.js"),
      run: node(hello, gclc, "run"),
    },
    { repeats: 25 },
  );
  const peer = { peer: "node -e 0", theirs: bare.ms };
  yield { name: "print a line", ours: print.ms, ...peer, within: 1.5 };
  yield { name: "read from the graph", ours: read.ms, ...peer, within: 2 };
  yield { name: "gclc run, nothing changed", ours: run.ms, ...peer, within: 2.5 };
}
