// V8 compiles `add` for the widest ints that any caller has given it, so one hash function would slow down the whole
// program. In the bundle, each GCL function has copies of its own; `gen/` keeps the shared ones, and stays readable.
import { add, div, mod, mul, sub } from "../../runtime-lib/values/int.ts";
import type { GeneratedFile } from "../compile.ts";
import { INTERNALS } from "./runtime.ts";

const INT_COPIES = "int-copies.ts";

const HELPERS: Readonly<Record<string, (a: number, b: number) => unknown>> = { add, sub, mul, div, mod };

/** The files as the bundle takes them, and one more with the copies that they import. */
export function withIntCopies(files: readonly GeneratedFile[]): GeneratedFile[] {
  const lines = [`import { wideAdd, wideDiv, wideMod, wideMul, wideSub } from "${INTERNALS}";`];
  const modules = files.map(({ path, text, map, specialized }, index) => {
    if (!specialized) return { path, text, map };
    const imports = [...specialized.copies].map(([name, helper]) => {
      lines.push(`export ${HELPERS[helper].toString().replace(/(?<=^function )\w+/, () => `${name}$${index}`)}`);
      return `${name}$${index} as ${name}`;
    });
    return {
      path,
      text: `${specialized.text}import { ${imports.join(", ")} } from "gen:${INT_COPIES}";\n`,
      map: specialized.map,
    };
  });
  return [...modules, { path: INT_COPIES, text: lines.join("\n") }];
}
