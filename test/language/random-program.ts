// Random well-typed functions, which report all that they compute to an `Array<String>` called `log`.
import { Expressions, TYPES, type Type } from "./random-expressions.ts";

/** For each type that `is` can ask for, something that only such a value can do. */
const USES: Record<string, string> = {
  int: " / 2",
  float: " / 2",
  String: ".size()",
  bool: " || false",
  duration: " * 2",
  Array: "[0]",
  Shape: ".area()",
  Disc: ".radius",
  Grid: ".cells",
};
const NARROWED: Type[] = ["any?", "Shape", "Shape?", "int?", "Side", "bool"];

/** A condition, and what may be evaluated where it holds. */
interface Guard {
  readonly test: string;
  readonly use: string;
}

class Statements extends Expressions {
  private count = 0;
  private loops = 0;

  /** `first` are statements to start with. */
  block(depth: number, ...first: string[]): string {
    const outer = this.variables.length;
    const statements = Array.from({ length: 1 + this.below(4) }, () => this.statement(depth));
    const shown = this.variables.splice(outer).map(({ name }) => report(name));
    return `{\n${[...first, ...statements, ...shown].join("\n")}\n}`;
  }

  declaration(type: Type): string {
    const value = this.of(type);
    const annotated = type.startsWith("Shape") || this.below(2) === 0;
    return `var ${this.declare(type)}: «${annotated ? type : ""}» = ${value};`;
  }

  private declare(type: Type, fixed = false): string {
    const name = `v${this.count++}`;
    this.variables.push({ name, type, fixed });
    return name;
  }

  private statement(depth: number): string {
    const type = this.pick(...TYPES);
    const target = this.variable(type, true);
    const simple = [
      () => this.declaration(type),
      () => (target ? `${this.change(target, type)};` : this.declaration(type)),
      () => (target ? `${this.change(target, type)};` : this.declaration(type)),
    ];
    const compound = [
      () => `if (${this.of("bool")}) ${this.block(depth - 1)} else ${this.block(depth - 1)}`,
      () => `try ${this.block(depth - 1)} catch { log.add("caught"); }`,
      () => this.narrowing(depth - 1),
      () => this.narrowing(depth - 1),
      () => this.loop(depth - 1),
    ];
    return this.pick(...simple, ...(depth > 0 ? compound : []))();
  }

  private change(target: string, type: Type): string {
    const number = (): string => this.of(this.pick("int", "float"));
    const changes: Partial<Record<Type, string[]>> = {
      int: [
        `${target}${this.pick("++", "--")}`,
        `${target} = ${target} ${this.pick("+", "*", "-")} ${this.of("int", 1)}`,
      ],
      float: [`${target}++`],
      "int?": [`${target} ?= ${this.of("int")}`, `${target} = null`],
      "any?": [`${target} = ${this.pick("null", "3", "4.0", "true", this.of("Shape"))}`],
      "Shape?": [`${target} ?= ${this.of("Shape")}`, `${target} = null`, `${target} = ${target}?.next`],
      Shape: [`${target}.next = ${this.pick("null", "Grid { id: 5, cells: 1 }")}`],
      "Array<int>": [`${target}[1]--`, `${target}[0] = ${this.of("int")}`],
      "Array<float>": [`${target}[0] = ${number()}`],
      "Map<int, float>": [`${target}.remove(${this.of("int", 1)})`],
      Pair: [`${target}.x = ${number()}`, `${target}.n++`, `${target}.maybe ?= 2`],
      "Box<float>": [`${target}.item = ${number()}`, `${target}.item++`],
    };
    return this.pick(`${target} = ${this.of(type)}`, ...(changes[type] ?? []));
  }

  /** Tests of one local or field, which may well repeat or contradict those around them. */
  private narrowing(depth: number): string {
    const type = this.pick(...NARROWED);
    const name = type === "Shape?" && this.below(2) === 0 ? `${this.variable("Shape")}.next` : this.variable(type)!;
    const [a, b] = [this.guard(name, type), this.guard(name, type)];
    const exit = this.loops > 0 ? this.pick("continue", "break") : 'throw "left"';
    const body = (...uses: string[]): string => this.block(depth, ...uses.map(report));
    return this.pick(
      () => `if (${a.test}) ${body(a.use)} else if (${b.test}) ${body(b.use)} else ${body(name)}`,
      () => `if (${a.test} && ${b.test}) ${body(name)}`,
      () => `if (${a.test} || ${b.test}) ${body(name)}`,
      () => `if (${a.test} && "\${${a.use}}" != "") ${body(a.use)}`,
      () => `try { if (!(${a.test})) { ${exit}; } ${report(a.use)} ${body()} } catch { log.add("left"); }`,
      () => `try { if (${a.test}) { ${exit}; } ${body(name)} } catch { log.add("left"); }`,
    )();
  }

  private guard(name: string, type: Type): Guard {
    if (type === "Side") return { test: `${name} ${this.pick("==", "!=")} ${this.of("Side", 0)}`, use: name };
    if (type === "bool") return { test: this.pick(name, `!${name}`, `${name} == false`), use: `${name} == true` };
    const tested = type === "any?" ? Object.keys(USES) : type === "int?" ? ["int"] : ["Shape", "Disc", "Grid"];
    const kind = this.pick(...tested);
    const is = { test: `${name} is ${kind}`, use: `${name}${USES[kind]}` };
    const literal = type === "any?" ? this.pick("1", '"a"', "true") : type === "int?" ? "4" : "null";
    const equality = {
      test: `${name} ${this.pick("==", "!=")} ${this.pick("null", literal)}`,
      use: type === "Shape?" ? `${name}?.id` : name,
    };
    return this.pick(is, is, equality);
  }

  private loop(depth: number): string {
    const outer = this.variables.length;
    const head = this.loopHead();
    this.loops++;
    const body = this.block(depth);
    this.loops--;
    this.variables.length = outer;
    return `for (${head}) ${body}`;
  }

  private loopHead(): string {
    if (this.below(2) === 0) {
      const start = BigInt(this.pick(0, -2, 2 ** 31 - 2, 2 ** 53 - 3));
      const name = this.declare("int", true);
      const [test, step] = this.pick([`< ${start + 4n}`, "++"], [`>= ${start - 3n}`, "--"]);
      return `var ${name}: «» = ${start}; ${name} ${test}; ${name}${step}`;
    }
    const type = this.pick("Array<int>", "Array<float>", "Map<int, float>");
    const range = type.startsWith("Map") ? this.pick("", " limit 1") : this.pick("", "", "[1..0]", "]0..]");
    const collection = `${this.of(type, 1)}${range}`;
    const key = this.declare("int", true);
    return `${key}: «», ${this.declare(type === "Array<int>" ? "int" : "float")}: «» in ${collection}`;
  }
}

function report(value: string): string {
  return `log.add("\${${value}}");`;
}

export function randomFunction(name: string, seed: number): string {
  const writer = new Statements(seed);
  const declarations = NARROWED.map((type) => writer.declaration(type));
  return `fn ${name}(log: Array<String>) ${writer.block(3, ...declarations)}\n`;
}

/** An empty `«»` marks a local whose type is inferred. */
export function typed(source: string): string {
  return source.replaceAll(": «»", "").replace(/[«»]/g, "");
}

export function untyped(source: string): string {
  return source.replace(/«.*?»/g, "any?");
}
