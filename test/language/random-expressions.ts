// Random well-typed expressions, as GCL text. A type in `«…»` is one that the untyped version of a program leaves out.
import { seededRandom } from "../support/random.ts";

export const TYPES = [
  ...["int", "float", "bool", "String", "duration", "time", "int?", "float?", "any?"],
  ...["Array<int>", "Array<float>", "Map<int, float>", "Pair", "Box<float>", "Shape", "Shape?", "Side"],
] as const;
export type Type = (typeof TYPES)[number];

/** What the expressions refer to. `Pair` keeps its types in both versions, since it widens ints. */
export const PRELUDE = `
type Pair { n: int; x: float; maybe: int?; }
type Box<T> { item: T; fn swap(other: T): T { var old = this.item; this.item = other; return old; } }
enum Side { left; right; }
abstract type Shape { id: «int»; next: «Shape?»; abstract fn area(): «float»; }
type Disc extends Shape { radius: «float»; fn area(): «float» { return this.radius * this.radius; } }
type Grid extends Shape { cells: «int»; fn area(): «float» { return this.cells as float; } }
fn halve(n: «int»): «int» { return n / 2; }
fn blend(n: «int», x: «float»): «float» { return n * x; }
fn positive(n: «int»): «int?» { if (n > 0) { return n; } return null; }
fn either<T>(first: «bool», a: T, b: T): T { if (first) { return a; } return b; }`;

const INTS = "0 1 2 3 7 -1 -5 100 65536 2147483647 -2147483648 9007199254740991 int::max".split(" ");
const FLOATS = "0.0 1.0 2.0 0.5 -1.5 -4.0 1e10 0.1".split(" ");

export interface Variable {
  readonly name: string;
  readonly type: Type;
  /** A loop's counter, which must not be assigned. */
  readonly fixed: boolean;
}

/** The first way to write a type's values holds no other expression. */
type Forms = Record<Type, (() => string)[]>;

export class Expressions {
  /** Those in scope. */
  readonly variables: Variable[] = [];
  readonly below: (limit: number) => number;

  constructor(seed: number) {
    this.below = seededRandom(seed);
  }

  pick<const T>(...options: readonly T[]): T {
    return options[this.below(options.length)];
  }

  variable(type: Type, writable = false): string | undefined {
    const found = this.variables.filter((each) => each.type === type && !(writable && each.fixed));
    return found.length > 0 ? this.pick(...found).name : undefined;
  }

  of(type: Type, depth = 3): string {
    const variable = this.variable(type);
    if (variable && (depth === 0 ? this.below(4) > 0 : this.below(4) === 0)) return variable;
    const [leaf, ...branches] = this.forms((...inner) => this.of(this.pick(...inner), Math.max(depth - 1, 0)))[type];
    return depth === 0 || branches.length === 0 ? leaf() : this.pick(...branches)();
  }

  private forms(of: (...types: Type[]) => string): Forms {
    const pick = (...options: string[]): string => this.pick(...options);
    const number = (): string => of("int", "float");
    const compared = (type: Type, ...operators: string[]): string => `(${of(type)} ${pick(...operators)} ${of(type)})`;
    return {
      int: [
        () => `(${pick(...INTS)})`,
        () => `(${of("int")} ${pick("+", "-", "*")} ${of("int")})`,
        () => `(${of("int")} ${pick("+", "-", "*")} ${of("int")})`,
        () => `(${of("int")} ${pick("/", "%")} ${pick("2", "3", "-7", "10", "4294967311", of("int"))})`,
        () => `(${of("int")} ^ ${pick("0", "2", "5")})`,
        () => `(-${of("int")})`,
        () => `(${of("int?")} ?? ${of("int")})`,
        () => `((${of("float")} % 1e6) as int)`,
        () => `${of("Array<int>")}[${pick("0", "1")}]`,
        () => `${of("Array<float>", "String", "Map<int, float>")}.size()`,
        () => pick(`${of("Pair")}.n`, `${of("Shape")}.id`),
        () => `${pick("min", "max")}(${of("int")}, ${of("int")})`,
        () => pick(`halve(${of("int")})`, `either(${of("bool")}, ${of("int")}, ${of("int")})`),
      ],
      float: [
        () => `(${pick(...FLOATS)})`,
        () => `(${of("float")} ${pick("+", "-", "*", "/")} ${number()})`,
        () => `(${number()} ${pick("+", "-", "*")} ${of("float")})`,
        () => `(${of("int")} as float)`,
        () => `(${of("float?")} ?? ${of("float")})`,
        () => `${pick("abs", "floor", "-")}(${of("float")})`,
        () => `${of("Array<float>")}[${pick("0", "1")}]`,
        () => pick(`${of("Pair")}.x`, `${of("Shape")}.area()`),
        () => `${of("Box<float>")}.${pick("item", `swap(${number()})`)}`,
        () => pick(`blend(${of("int")}, ${of("float")})`, `either(${of("bool")}, ${of("float")}, ${of("float")})`),
      ],
      bool: [
        () => pick("true", "false"),
        () => `(${number()} ${pick("<", "<=", ">", ">=", "==", "!=")} ${number()})`,
        () => compared(this.pick("String", "duration", "time"), "<", "=="),
        () => compared(this.pick("Side", "Shape?", "int?", "any?"), "==", "!="),
        () => compared("bool", "&&", "||", "=="),
        () => `(!${of("bool")})`,
        () => `(${of("int?", "Shape?", "any?")} ${pick("==", "!=")} null)`,
        () => `((${number()} * 1) is ${pick("int", "float")})`,
      ],
      String: [
        () => pick('"a"', '""', '"é"'),
        () => `(${pick('"s"', '"t"')} + ${of("int", "float", "bool", "int?", "float?")})`,
        () => `"<\${${of("float", "duration", "Pair", "Side")}}>"`,
      ],
      duration: [
        () => pick("1s", "3us", "2day"),
        () => `(${of("duration")} ${pick("+", "-")} ${of("duration")})`,
        () => `(${of("duration")} ${pick("*", "/")} ${pick("3", "0.5", "2.0")})`,
        () => compared("time", "-"),
      ],
      time: [() => pick("0time", "'2025-03-01'"), () => `(${of("time")} ${pick("+", "-")} ${of("duration")})`],
      "int?": [
        () => `(${pick("null", "4")} as int?)`,
        () => of("int"),
        () => pick(`${of("Pair")}.maybe`, `${of("Shape?")}?.id`, `positive(${of("int")})`),
      ],
      "float?": [
        () => `(${pick("null", "4.0")} as float?)`,
        () => of("float"),
        () => pick(`${of("Map<int, float>")}.get(${of("int")})`, `${of("Shape?")}?.next?.area()`),
      ],
      "any?": [
        () => `(${pick("null", "1", "2.0", '"a"')} as any?)`,
        () => `(${of("int", "float", "String", "bool", "Shape", "Shape?", "duration", "Array<int>")} as any?)`,
      ],
      "Array<int>": [() => "Array<int> { 1, -2 }", () => `Array<int> { ${of("int")}, ${of("int")} }`],
      "Array<float>": [() => "Array<float> { 1.0, 0.25 }", () => `Array<float> { ${number()}, ${number()} }`],
      "Map<int, float>": [() => "Map<int, float> { 1: 2 }", () => `Map<int, float> { ${of("int")}: ${number()} }`],
      Pair: [() => "Pair { n: 3, x: 2.0 }", () => `Pair { x: ${number()}, n: ${of("int")}, maybe: ${of("int?")} }`],
      "Box<float>": [() => "Box<float> { item: 1 }", () => `Box<float> { item: ${number()} }`],
      Shape: [
        () => pick("Disc { id: 1, radius: 2.0 }", "Grid { id: 2, cells: 3 }"),
        () => `Disc { id: ${of("int")}, radius: ${of("float")}, next: ${of("Shape?")} }`,
        () => `Grid { id: 4, cells: ${of("int")} }`,
        () => `(${of("Shape?")} ?? ${of("Shape")})`,
      ],
      "Shape?": [() => "(null as Shape?)", () => of("Shape"), () => `${of("Shape")}.next`],
      Side: [() => pick("Side::left", "Side::right")],
    };
  }
}
