import { parseText, problems } from "./outline.ts";

test.each([
  ["n += 1;", "3 GCL has no `+=`"],
  ["return n > 0 ? 1 : 2;", "14 GCL has no `? :`; a choice is made with `if`"],
  ["return n is T ? 1 : 2;", "15 GCL has no `? :`; a choice is made with `if`"],
  ["let a = 1;", "1 GCL has no `let`"],
  ["var a = new Point(1);", "9 GCL has no `new`"],
  ["switch (n) { case 1: break; default: return; }", "1 GCL has no `switch`"],
  ["try {} catch {} finally { f(); }", "17 GCL has no `finally`"],
  ["if (a === b) { f(); } else { g(); }", "7 GCL has no `===`"],
  ["if a > b { f(); } else { g(); }", "4 expected `(`, found `a`"],
  ["if (a) return 1; else { f(); }", "8 a body stands in braces, even if it is one statement"],
  ["if (f(a) { g(); }", "10 expected `)`, found `{`"],
  ["for (x in xs) { f(); }", "6 a `for` over a collection names a key and a value"],
  ["for (var i = ; i < 3; i++) { f(); }", "14 expected a value, found `;`"],
  ["f(1, 2", "7 expected `,` or `)`, found `var`"],
  ["var a =", "8 expected a value, found `var`"],
  ["var p = P { a: 1 b: 2; c: 3 };", "18 expected `,` or `}`, found `b`"],
  ["var a = xs[1..2];", "11 a range can only follow the collection of a `for`"],
  ["var a = (1, 2, 3);", "16 a tuple has exactly two values"],
  ["var if = 1;", "5 `if` is a keyword, and cannot be a variable's name"],
  ["a = 1 b = 2;", "7 expected `;`, found `b`"],
  ['var s = "open;', "9 this string is never closed"],
  ['var s = "${a";', "13 this string is never closed"],
  ["var c = 'a;", "9 this quote is never closed"],
  ["var s = “a”;", "9 the character `“` has no meaning here"],
  ["fn inner() { f(); }", "1 a declaration cannot stand inside a function"],
])("one message, and what follows is read: %s", (line, expected) => {
  const text = `fn f() {\n${line}\nvar after = "text";\n}\nfn g() {}`;
  expect(problems(text)).toEqual([`2:${expected}`]);
  const [f, g] = parseText(text).tree.declarations;
  expect([f.body.statements.at(-1).name.text, g.name.text]).toEqual(["after", "g"]);
});

test.each([
  ["fn f() { if (a) { g(); }", "8 this `{` is never closed"],
  ["fn f() {} }", "11 this `}` closes nothing"],
  ["fn f(int a, b: int) {}", "10 expected `:`, found `a`"],
  ["fn f(a: int[]) {}", "12 GCL has no `[]` types"],
  ["fn f(a: int {}", "13 expected `,` or `)`, found `{`"],
  ["fn f() -> int {}", "8 a function's result follows a `:`"],
  ["function f() {}", "1 GCL has no `function`"],
  ["type T { a: Array<int; b: int; }", "22 expected `,` or `>`, found `;`"],
  ["type T { size(): int { return 1; } }", "10 a method starts with `fn`"],
  ["enum E { a = 1, b }", "12 an entry's value stands in parentheses"],
  ['println("a");', "1 expected a declaration, found `println`"],
])("one message, and the next declaration is read: %s", (line, expected) => {
  const text = `${line}\nfn after() {}`;
  expect(problems(text)).toEqual([`1:${expected}`]);
  expect(parseText(text).tree.declarations.at(-1).name.text).toBe("after");
});

test("an unclosed comment hides the braces after it without further messages", () => {
  expect(problems("fn f() { if (a) { /* b } }")).toEqual(["1:19 this comment is never closed"]);
});

test("a variable with a broken value is still declared", () => {
  const [variable] = parseText("fn f() { var a: int = (1 + ; }").tree.declarations[0].body.statements;
  expect(variable).toMatchObject({ name: { text: "a" }, type: { name: { text: "int" } }, value: { kind: "invalid" } });
});

describe("limits", () => {
  const many = 20_000;
  const onlyProblem = (body) => problems(`fn f() { ${body} }`).map((problem) => problem.replace(/^\S+ /, ""));

  test.each([
    ["parentheses", `${"(".repeat(many)}1${")".repeat(many)}`],
    ["blocks", "{".repeat(many) + "}".repeat(many)],
    ["prefixes", `${"!".repeat(many)}a`],
    ["assignments", `${"a = ".repeat(many)}1`],
    ["strings", `${'"${'.repeat(many)}1${'}"'.repeat(many)}`],
    ["types", `var a: ${"A<".repeat(many)}B${">".repeat(many)};`],
    ["lambdas", "f(fn () { ".repeat(many) + "})".repeat(many)],
  ])("nested %s", (_, body) => expect(onlyProblem(body)).toEqual(["this is nested more than 100 levels deep"]));

  test.each([
    ["sums", `a${" + a".repeat(many)}`],
    ["comparisons", `a${" < a".repeat(many)}`],
    ["members", `a${".b".repeat(many)}`],
    ["chains on top of chains", `${"(".repeat(10)}a${`${" + a".repeat(200)})`.repeat(10)}`],
  ])("long %s", (_, body) => expect(onlyProblem(body)).toEqual(["this chain is more than 400 links long"]));

  test("long branches", () => {
    expect(onlyProblem(`if (a) {}${" else if (a) {}".repeat(many)}`)).toEqual([
      "this chain is more than 1000 links long",
    ]);
  });

  test("width is not depth", () => {
    const chain = `a.b.c${" + a.b.c".repeat(390)}`;
    expect(
      onlyProblem(`f(${chain}, ${chain}); ${"f(a.b);".repeat(2000)} if (a) {}${" else if (a.b) { f(); }".repeat(900)}`),
    ).toEqual([]);
  });
});
