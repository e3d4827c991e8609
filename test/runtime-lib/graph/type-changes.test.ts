import fs from "node:fs";
import { compiled } from "../../support/project.ts";

// The first program stores one value of each kind in a folder of its own. The second has changed all the types.
const before = compiled(`
enum Colour { red; green; blue; }
enum Size { small; large; }
type Fine { id: int; gone: Array<int>; level: int; colour: Colour; note: String?; }
type Grown { id: int; }
type Retyped { id: int; }
type Dropped { id: int; }
var kept: node<any?>;
var by_colour: nodeIndex<Tuple<Colour, int>, String>;
var total: int?;
var label: int?;
var late: nodeList<int>?;
var retired: Dropped?;

fn fine(note: String?) {
  kept.set(Fine { id: 1, gone: [1], level: 9007199254740993, colour: Colour::blue, note: note });
  total = 3;
  label = null;
  late = null;
  for (_, colour in [Colour::red, Colour::green, Colour::blue]) { by_colour.set((colour, 1), "\${colour}"); }
}
fn misfits() {
  kept.set([Grown { id: 1 }, Retyped { id: 1 }, Dropped { id: 1 }, Size::large, project::misfits]);
  fine_without_note();
  label = 1;
  retired = Dropped { id: 2 };
}
var second: Fine?;
fn fine_without_note() { second = Fine { id: 1, gone: [], level: 1, colour: Colour::red }; }
fn forget() { kept.set(null); second = null; label = null; }
`);

const after = compiled(`
enum Colour { blue; white; red; green; }
enum Size { small; }
type Fine { note: String; colour: Colour; level: float; id: int?; site: String?; unit: String = "kWh"; log: nodeList<int> = nodeList<int> {}; }
type Grown { id: int; serial: int; }
type Retyped { id: String; }
var kept: node<any?>;
var by_colour: nodeIndex<Tuple<Colour, int>, String>;
var total: float?;
var label: String?;
var late: nodeList<int>;
var second: Fine?;

fn show() {
  var fine = *kept as Fine;
  fine.log.add(1);
  late.add(1);
  println("\${fine.note} \${fine.colour} \${fine.level} \${fine.id} \${fine.site} \${fine.unit} \${fine.log.size()} \${late.size()} \${total} \${label}");
  by_colour.set((Colour::white, 1), "new");
  for (_, name in by_colour) { print("\${name} "); }
  println(by_colour.get((Colour::green, 1)));
}
fn touch() { println(*kept); }
`);

test("changes that keep the old values readable open, and sort enum keys anew", async () => {
  const data = `--data=${before.path("fine")}`;
  await before.lines("fine", "n", data);
  for (const logged of [1, 2]) {
    expect(await after.lines("show", data)).toEqual([
      `n Colour::blue 9007199254740992.0 1 null kWh ${logged} ${logged} 3.0 null`,
      "Colour::blue new Colour::red Colour::green Colour::green",
    ]);
  }
});

test("all other changes are refused together, until no stored value is in their way", async () => {
  const data = `--data=${before.path("misfits")}`;
  await before.lines("misfits", data);
  const refusal = await after.failure("touch", data);
  for (const problem of [
    "the field `serial` of `project::Grown` is new, and the stored objects have no value for it; make it nullable",
    "the field `id` of `project::Retyped` is stored as `int` and is now `String`; give it its old type back",
    "the graph holds objects of the type `project::Dropped`, which the program no longer has; declare it again",
    "the graph holds the enum entry `project::Size::large`, which",
    "the graph holds the function `project::misfits` as a value, which",
    "the field `note` of `project::Fine` is no longer nullable, but a stored object has null there",
    "the module variable `project::label` is stored as `int?` and is now `String?`",
    "does not declare (project::retired); `defrag --force` deletes them",
  ]) {
    expect(refusal).toContain(problem);
  }
  expect(fs.readFileSync(before.path("misfits/graph/GCLC"), "utf8")).toMatch(/commit 0+1\n/);
  await before.lines("forget", data);
  expect(await after.failure("touch", data)).toContain("objects of the type `project::Dropped`");
  expect((await after.bundle(["defrag", "--force", data])).stdout).toContain(
    "deleted the module variable project::retired",
  );
  expect(await after.lines("touch", data)).toEqual(["null"]);
});
