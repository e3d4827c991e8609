// What the generated TypeScript looks like. That it runs, and passes tsc, is for the tests in test/language.
import { check, generate } from "../../compiler/compile.ts";
import { memoryFiles } from "../../compiler/project/files.ts";
import { loadProject } from "../../compiler/project/load.ts";

/** The module's code, between its imports and its binding. */
async function emit(source) {
  const { program, diagnostics } = check(loadProject(memoryFiles({ "project.gcl": source })));
  expect(diagnostics.map(({ message }) => message)).toEqual([]);
  const { text } = (await generate(program)).find(({ path }) => path === "modules/project.ts");
  return text.slice(text.indexOf("\n\n") + 2, text.lastIndexOf("\ntypes.program.bind"));
}

test("names, comments and shape survive", async () => {
  const source = `
/// Litres in a tank.
fn volume(depth_mm: int, area: float?): float {
  // A dry tank can read below zero.
  if (depth_mm < 0) {
    throw "depth is \${depth_mm}";
  }

  return depth_mm * area ?? 1.5; // square metres
}`;
  expect(await emit(source)).toBe(`/** Litres in a tank. */
export function volume(depth_mm: int, area: number | null): number {
  // A dry tank can read below zero.
  if (depth_mm < 0) {
    throw new GclError(\`depth is \${depth_mm}\`);
  }

  return Number(depth_mm) * (area ?? 1.5); // square metres
}
`);
});

test("ints take a helper only where their range is not known", async () => {
  const source = `
fn mix(xs: Array<int>, seed: int): int {
  var hash = 0;
  for (var i = 0; i < xs.size(); i++) {
    hash = (hash * 31 + i / 2 + seed) % 1_000_003;
  }
  return hash + 1;
}`;
  expect(await emit(source)).toBe(`export function mix(xs: GclArray<int>, seed: int): int {
  let hash = 0;
  for (let i = 0; i < xs.size(); i++) {
    hash = mod(add(hash * 31 + Math.trunc(i / 2), seed), 1_000_003);
  }
  return hash + 1;
}
`);
});

test("writes tell the graph only in a program that has one", async () => {
  const type = "type Valve { turns: float; fn open() { this.turns = 2.5; } }";
  expect(await emit(type)).toContain("    this.turns = 2.5;\n");
  expect(await emit(`${type} var valve: node<Valve>;`)).toContain("    this.turns = edit(this, 2.5);\n");
  expect(await emit(`${type} fn f() { node<Valve> { Valve { turns: 0 } }; }`)).toContain("edit(this, 2.5)");
  expect(await emit(`@volatile ${type} var n: int?;`)).toContain("    this.turns = 2.5;\n");
});

test("only an `any` is dispatched when it runs", async () => {
  const code = await emit(`
type Pipe { next: Pipe?; bore: float; }
fn typed(pipe: Pipe): float { return pipe.next?.bore ?? pipe.bore * 2; }
fn untyped(pipe: any): any { return pipe.bore * 2.0; }`);
  expect(code).toContain("  return (pipe.next?.bore ?? pipe.bore) * 2;\n");
  expect(code).toContain('  return dynamic.mul(dynamic.get(pipe, "bore") ?? isNull("pipe.bore"), box(2));\n');
});
