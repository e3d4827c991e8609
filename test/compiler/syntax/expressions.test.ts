import { expression, problems, show, statements } from "./outline.ts";

test.each([
  ["a + b * c ^ d ?? e", "(a + (b * (c ^ (d ?? e))))"],
  ["a ?? 0 + 1", "((a ?? 0) + 1)"],
  ["a - b - c", "((a - b) - c)"],
  ["-a ^ 2", "((-a) ^ 2)"],
  ["a < b == c || d && e", "(((a < b) == c) || (d && e))"],
  ["a = b ?= c", "(a = (b ?= c))"],
  ["a -1", "(a - 1)"],
  ["*n!! + 1", "((*(n!!)) + 1)"],
  ["!!a", "(!(!a))"],
  ["a!! != b", "((a!!) != b)"],
  ["i++ + ++i", "((i++) + (++i))"],
  ["a?.b?->c?[0]->d", "a?.b?->c?[0]->d"],
  ['a.type."two words".null', "a.type.two words.null"],
  ["xs[limit - 1]", "xs[(limit - 1)]"],
  ["(a, b)", "tuple(a,b)"],
  ["f(a, [1, 2,],)", "f(a,[1,2])"],
  ['"a${b + "${c}"}d${P { x: 1 }}"', 'template("a",(b + template(c)),"d",«P»{x:1})'],
])("operators: %s", (text, expected) => expect(show(expression(text))).toBe(expected));

test.each([
  ["a + b as float", "((a + b) as float)"],
  ["a as float / b as float", "(((a as float) / b) as float)"],
  ["a as int < 9", "((a as int) < 9)"],
  ["f(a as int < b, c > d)", "f(((a as int) < b),(c > d))"],
  ["a as Map<String, Array<int?>>?", "(a as Map<String,Array<int?>>?)"],
  ["a as T ?? b", "((a as T) ?? b)"],
  ["a is T && b", "((a is T) && b)"],
  ["f(a < b, c > d)", "f((a < b),(c > d))"],
  ["Array<int> { 1, 2 }", "«Array<int>»{1,2}"],
  ["node<T>::new(1)", "«node<T>»::new(1)"],
  ["m::T<A>::f", "«m::T<A>»::f"],
  ["m::T { if: 1; null: 2 }.x", "«m::T»{if:1,null:2}.x"],
  ["Map { E::a: 1 }", "«Map»{«E»::a:1}"],
  ["{ a: { b: 1 } }", "«»{a:«»{b:1}}"],
  ['TimeZone::"Europe/Paris"', "«TimeZone»::Europe/Paris"],
  ["int::max < a", "(«int»::max < a)"],
])("types in expressions: %s", (text, expected) => expect(show(expression(text))).toBe(expected));

test.each([
  ["1_000", "int", 1000n],
  ["06", "int", 6n],
  ["-9223372036854775808", "int", -(2n ** 63n)],
  ["3f", "float", 3],
  ["1.", "float", 1],
  ["1e-6", "float", 1e-6],
  ["1.7e+308_f", "float", 1.7e308],
  ["NaN", "float", Number.NaN],
  ["5_time", "time", 5n],
  ["7nodeIndex", "handle", 7n],
  ["5.6_s", "duration", 5_600_000n],
  ["-2hour_30min", "duration", -9_000_000_000n],
  ["'\\n'", "char", "\n"],
  ["'😀'", "char", "😀"],
  ["'1970-01-02'", "time", 86_400_000_000n],
  ["'1970-01-01T01:00:00.000007+01:00'", "time", 7n],
  ["'1969-12-31T23:59:59.5Z'", "time", -500_000n],
  ['"\\x41\\u00e9\\${a}\\"\r\n"', "string", 'Aé${a}"\n'],
])("literal: %s", (text, kind, value) => expect(expression(text)).toMatchObject({ kind, value }));

test.each([
  ["9223372036854775808", "`9223372036854775808` does not fit in 64 bits"],
  ["999999999day", "`999999999day` does not fit in 64 bits"],
  ["1e999", "`1e999` is too large for a `float`"],
  ["5parsec", "`5parsec` is not a number or a duration"],
  ["0xFF", "`0xFF` is not a number or a duration"],
  ["'2023-02-30'", "`2023-02-30` is not a valid time"],
  ["'ab'", "single quotes hold one character or a time"],
])("bad literal: %s", (text, message) => expect(problems(`var a = ${text};`)).toEqual([`1:9 ${message}`]));

test("an unknown escape keeps its backslash, with a warning", () => {
  expect(problems('var a = "\\d";')).toEqual(["1:10 `\\d` is not an escape, so the backslash is kept"]);
});

test.each([
  ["a\n*n = 1", ["a", "((*n) = 1)"]],
  ["a\n* b", ["(a * b)"]],
  ["f(a\n*b)", ["f((a * b))"]],
  ["a\n(*n).f()", ["a", "(*n).f()"]],
  ["a\n[1].size()", ["a", "[1].size()"]],
  ["a\n++b", ["a", "(++b)"]],
  ["a\n.b\n- c", ["(a.b - c)"]],
  ["type::of(a)\nat(1)\ntask(use)", ["«type»::of(a)", "at(1)", "task(use)"]],
])("a left-out semicolon: %j", (text, expected) => {
  expect(statements(text).map((statement) => show(statement.expression))).toEqual(expected);
});
