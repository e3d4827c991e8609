import { cleanTree, show, showType, statements } from "./outline.ts";

const names = (declarations) => declarations.map(({ name }) => name.text);

test("pragmas, uses, annotations and documentation are told apart", () => {
  const tree = cleanTree(`
    @include("src")
    @role("clerk", "api");
    use util;
    /// First line.
    ///
    ///   Indented.
    @expose @permission("a", "b")
    private task report(day: time?) {} /// not about what follows
    var count: int?= 1;`);
  expect(names(tree.pragmas)).toEqual(["include", "role"]);
  expect(tree.uses.map(({ text }) => text)).toEqual(["util"]);
  const [report, count] = tree.declarations;
  expect(report).toMatchObject({ isTask: true, doc: "First line.\n\n  Indented.", modifiers: new Set(["private"]) });
  expect(names(report.annotations)).toEqual(["expose", "permission"]);
  expect([count.doc, showType(count.type), show(count.value)]).toEqual([undefined, "int?", "1"]);
  expect(tree.comments.map(({ kind }) => kind)).toEqual(["doc", "doc", "doc", "line"]);
});

test("keywords name types, fields, methods and entries", () => {
  const [type, entries] = cleanTree(`
    native type null<T> extends m::Base<T> {
      static: int, fn: function; private type: type
      "two words": null;
      static native fn if<K>(kind: typeof K): Array<K>?;
    };
    enum E { private, null(1); "a b"("c")
      last }`).declarations;
  expect([type.name.text, showType(type.parent)]).toEqual(["null", "m::Base<T>"]);
  expect(names(type.fields)).toEqual(["static", "fn", "type", "two words"]);
  const [method] = type.methods;
  expect([method.name.text, showType(method.parameters[0].type), showType(method.result)]).toEqual([
    "if",
    "typeof K",
    "Array<K>?",
  ]);
  expect(method.body).toBeUndefined();
  expect(names(entries.entries)).toEqual(["private", "null", "a b", "last"]);
});

test("every kind of statement", () => {
  const all = statements(`
    var a: Array<int>= []
    if (a) {} else if (b) {} else {};
    while (a) { break } do { continue; } while (a)
    for (var i = 0; i < 3; i++) {} for (;;) {}
    try {} catch {} at (t) {} {} breakpoint; throw a; return`);
  expect(all.map(({ kind }) => kind).join(" ")).toBe(
    "var if while doWhile for for try at block breakpoint throw return",
  );
  expect(all[1].alternate.alternate.kind).toBe("block");
});

test.each([
  ["xs[1..3]", "xs [1..3]"],
  ["xs]a..b[", "xs ]a..b["],
  ["xs[a..[ limit 2", "xs [a..[ limit 2"],
  ["m[k][i[0]..j[limit][ skip n limit *p", "m[k] [i[0]..j[limit][ skip n limit (*p)"],
  ["a.b?[..]", "a.b? [..]"],
  ["xs?]a..] sampling 1s", "xs? ]a..] sampling 1000000"],
  ["xs? limit limit", "xs? limit limit"],
  ["xs?[0]", "xs?[0]"],
  ["g[geo { 1, 2 }..geo { 3, 4 }]", "g [«geo»{1,2}..«geo»{3,4}]"],
])("for (k, v in %s)", (head, expected) => {
  const [{ collection, optional, range, clauses }] = statements(`for (_, v: int in ${head}) {}`);
  const bounds =
    range && `${range.excludeFrom ? "]" : "["}${show(range.from)}..${show(range.to)}${range.excludeTo ? "[" : "]"}`;
  const parts = [
    show(collection) + (optional ? "?" : ""),
    bounds,
    ...clauses.map(({ kind, value }) => `${kind} ${show(value)}`),
  ];
  expect(parts.filter(Boolean).join(" ")).toBe(expected);
});
