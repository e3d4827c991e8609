// Random well-typed functions. Each is a list of text and type annotations, so that it can be written twice: with its
// types, and with `any?` in their place.

const TYPES = ["int", "float", "bool", "String", "int?", "duration", "Array<int>", "Array<float>", "Pair"];
const INTS = [
  "0",
  "1",
  "2",
  "3",
  "7",
  "-1",
  "-5",
  "100",
  "65536",
  "2147483647",
  "-2147483648",
  "9007199254740991",
  "int::max",
];
const FLOATS = ["0.0", "1.0", "2.0", "0.5", "-1.5", "-4.0", "1e10", "0.1"];

export const PRELUDE = "type Pair { n: int; x: float; maybe: int?; }";

class Writer {
  variables = [];
  count = 0;

  constructor(public seed) {}

  below(n) {
    this.seed = (Math.imul(this.seed, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.seed / 2 ** 32) * n);
  }

  pick(options) {
    return options[this.below(options.length)];
  }

  variable(type, writable = false) {
    const found = this.variables.filter((each) => each.type === type && !(writable && each.fixed));
    return found.length > 0 ? this.pick(found).name : undefined;
  }

  expression(type, depth = 3) {
    const variable = this.variable(type);
    if (variable && (depth === 0 ? this.below(4) > 0 : this.below(4) === 0)) return variable;
    const of = (inner) => this.expression(inner, Math.max(depth - 1, 0));
    const { leaf, branches } = this.forms(of)[type];
    return depth === 0 || branches.length === 0 ? leaf() : this.pick(branches)();
  }

  forms(of) {
    const pick = (...options) => this.pick(options);
    const number = () => of(pick("int", "float"));
    return {
      int: {
        leaf: () => `(${this.pick(INTS)})`,
        branches: [
          () => `(${of("int")} ${pick("+", "-", "*")} ${of("int")})`,
          () => `(${of("int")} ${pick("+", "-", "*")} ${of("int")})`,
          () => `(${of("int")} ${pick("/", "%")} ${pick("2", "3", "-7", "10", "4294967311", of("int"))})`,
          () => `(-${of("int")})`,
          () => `(${of("int?")} ?? ${of("int")})`,
          () => `((${of("float")} % 1e6) as int)`,
          () => `${of("Array<int>")}[${pick("0", "1")}]`,
          () => `${of(pick("Array<float>", "String"))}.size()`,
          () => `${of("Pair")}.n`,
          () => `${pick("min", "max")}(${of("int")}, ${of("int")})`,
        ],
      },
      float: {
        leaf: () => `(${this.pick(FLOATS)})`,
        branches: [
          () => `(${of("float")} ${pick("+", "-", "*", "/")} ${number()})`,
          () => `(${number()} ${pick("+", "-", "*")} ${of("float")})`,
          () => `(${of("int")} as float)`,
          () => `${pick("abs", "floor", "-")}(${of("float")})`,
          () => `${of("Array<float>")}[${pick("0", "1")}]`,
          () => `${of("Pair")}.x`,
        ],
      },
      bool: {
        leaf: () => pick("true", "false"),
        branches: [
          () => `(${number()} ${pick("<", "<=", ">", ">=", "==", "!=")} ${number()})`,
          () => ((type) => `(${of(type)} ${pick("<", "==")} ${of(type)})`)(pick("String", "duration")),
          () => `(${of("bool")} ${pick("&&", "||", "==")} ${of("bool")})`,
          () => `(!${of("bool")})`,
          () => `(${of("int?")} ${pick("==", "!=")} null)`,
          () => `((${number()} * 1) is ${pick("int", "float")})`,
        ],
      },
      String: {
        leaf: () => pick('"a"', '""', '"é"'),
        branches: [
          () => `(${pick('"s"', '"t"')} + ${of(pick("int", "float", "bool", "int?"))})`,
          () => `"<\${${of(pick("float", "duration", "Pair"))}}>"`,
        ],
      },
      "int?": {
        leaf: () => `(${pick("null", "4")} as int?)`,
        branches: [() => of("int"), () => `${of("Pair")}.maybe`],
      },
      duration: {
        leaf: () => pick("1s", "3us", "2day"),
        branches: [
          () => `(${of("duration")} ${pick("+", "-")} ${of("duration")})`,
          () => `(${of("duration")} ${pick("*", "/")} ${pick("3", "0.5", "2.0")})`,
        ],
      },
      "Array<int>": {
        leaf: () => "Array<int> { 1, -2 }",
        branches: [() => `Array<int> { ${of("int")}, ${of("int")} }`],
      },
      "Array<float>": {
        leaf: () => "Array<float> { 1.0, 0.25 }",
        branches: [() => `Array<float> { ${number()}, ${number()} }`],
      },
      Pair: {
        leaf: () => "Pair { n: 3, x: 2.0 }",
        branches: [() => `Pair { x: ${number()}, n: ${of("int")}, maybe: ${of("int?")} }`],
      },
    };
  }

  declare(type, fixed = false) {
    const name = `v${this.count++}`;
    this.variables.push({ name, type, fixed });
    return name;
  }

  block(depth) {
    const outer = this.variables.length;
    const parts = Array.from({ length: 2 + this.below(4) }, () => this.statement(depth)).flat();
    const shown = this.variables.slice(outer).map(({ name }) => `log.add("\${${name}}");\n`);
    this.variables.length = outer;
    return ["{\n", ...parts, ...shown, "}\n"];
  }

  statement(depth) {
    const type = this.pick(TYPES);
    const target = this.variable(type, true);
    const choice = this.below(depth === 0 ? 6 : 11);
    if (choice < 2 || (choice < 6 && !target)) {
      const value = this.expression(type);
      return [`var ${this.declare(type)}`, { type: this.below(2) === 0 ? type : undefined }, ` = ${value};\n`];
    }
    if (choice < 6) return [`${this.change(target, type)};\n`];
    if (choice < 8)
      return [`if (${this.expression("bool")}) `, ...this.block(depth - 1), "else ", ...this.block(depth - 1)];
    if (choice < 9) return ["try ", ...this.block(depth - 1), 'catch { log.add("caught"); }\n'];
    return this.loop(depth, choice === 9);
  }

  change(target, type) {
    const changes = {
      int: [
        () => `${target}${this.pick(["++", "--"])}`,
        () => `${target} = ${target} ${this.pick(["+", "*", "-"])} ${this.expression("int", 1)}`,
      ],
      float: [() => `${target}++`],
      "int?": [() => `${target} ?= ${this.expression("int")}`],
      "Array<int>": [() => `${target}[1]--`, () => `${target}[0] = ${this.expression("int")}`],
      "Array<float>": [() => `${target}[0] = ${this.expression(this.pick(["int", "float"]))}`],
      Pair: [
        () => `${target}.x = ${this.expression(this.pick(["int", "float"]))}`,
        () => `${target}.n++`,
        () => `${target}.maybe ?= 2`,
      ],
    };
    return this.pick([() => `${target} = ${this.expression(type)}`, ...(changes[type] ?? [])])();
  }

  loop(depth, counts) {
    const outer = this.variables.length;
    const element = counts ? "int" : this.pick(["int", "float"]);
    const collection = this.expression(`Array<${element}>`, 1);
    const start = this.pick([0, -2, 2 ** 31 - 2, 2 ** 53 - 3]);
    const name = this.declare(element, counts);
    const head = counts
      ? [`for (var ${name}`, { type: undefined }, ` = ${start}; ${name} < ${BigInt(start) + 4n}; ${name}++) `]
      : [`for (_, ${name}`, { type: undefined }, ` in ${collection}) `];
    const body = this.block(depth - 1);
    this.variables.length = outer;
    return [...head, ...body];
  }
}

/** One function's body, with its types and without. It reports to an `Array<String>` called `log`. */
export function randomBody(seed) {
  const parts = new Writer(Math.imul(seed, 2654435761) >>> 0).block(2);
  const write = (annotation) => parts.map((part) => (typeof part === "string" ? part : annotation(part.type))).join("");
  return { typed: write((type) => (type ? `: ${type}` : "")), untyped: write(() => ": any?") };
}
