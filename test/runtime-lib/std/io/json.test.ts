import { compiled } from "../../../support/project.ts";

const TYPES = `
enum Signal { stop("S"); go(2); }

type Train {
  line: String = "local";
  signal: Signal;
  @format(DurationUnit::seconds) leaves: time?;
  @format("%d.%m.%Y") built: time?;
  @format(DurationUnit::minutes) delay: duration?;
  next: Train?;
}

abstract type Expression {}
type Number extends Expression { value: float; }
type Negation extends Expression { operand: Expression; }
type Scaled extends Expression { operand: Expression; factor: float; }
type Root extends Expression { radicand: float; }
type Logarithm extends Expression { radicand: float; }

type Everything {
  letter: char;
  buffer: Buffer;
  place: geo;
  pair: Tuple<int, float>;
  by_time: Map<time, Signal>;
  by_pair: Map<Tuple<int, String>, bool>;
  by_float: Map<float, duration>;
  date: Date;
  table: Table;
  tensor: Tensor;
  handle: nodeTime<int>;
  callback: function;
  kind: type;
  member: field;
  train: Train;
  expression: Expression;
}

fn everything(): Everything {
  var tensor = Tensor {};
  tensor.init(TensorType::c128, [1, 2]);
  tensor.setImag([0, 1], 0.5);
  return Everything {
    letter: 'é', buffer: Json<Buffer> {}.parse(Json::to_string("ab")), place: geo { 48.5, 2.25 }, pair: Tuple<int, float> { x: 1, y: 2.0 },
    by_time: Map<time, Signal> { 1_time: Signal::go },
    by_pair: Map<Tuple<int, String>, bool> { (1, "a"): true },
    by_float: Map<float, duration> { 2.0: -1500_ms, NaN: 0_s },
    date: Date::from_time(1_time, TimeZone::"Asia/Tokyo"), table: Table { [1, 2.0], ["a", null] }, tensor: tensor,
    handle: 255 as nodeTime<int>, callback: project::everything, kind: Train, member: Train::line,
    train: Train { signal: Signal::stop, leaves: 1500000_time, built: 0_time, delay: 90_s },
    expression: Negation { operand: Number { value: 1.0 } },
  };
}

fn round_trip() {
  var text = Json::to_string(everything());
  println(text);
  println(Json::to_string(Json<Everything> {}.parse(text)) == text);
}

fn show_error() {
  try { throw "late"; } catch (e) {
    var back = Json<Error> {}.parse(Json::to_string(e));
    println("\${back.message} \${back.stack[0].function} \${back.stack[0].line == e.stack[0].line}");
  }
}
`;

const app = compiled(`${TYPES}
fn list(reader: JsonReader) {
  while (reader.can_read()) {
    try { println(reader.read()); } catch (e) { println("! \${e.message}"); }
  }
}

fn trains() { list(JsonReader<Train> { path: "in.json" }); }
fn expressions() { list(JsonReader<Expression> { path: "in.json" }); }
fn untyped() { list(JsonReader { path: "in.json" }); }
fn tensors() { list(JsonReader<Tensor> { path: "in.json" }); }
fn tables() { list(JsonReader<Table<Train>> { path: "in.json" }); }
fn any_of(text: String) { println(type::of(Json {}.parse(text))); }

fn resume() {
  var first = JsonReader<Train> { path: "in.json" };
  first.read();
  list(JsonReader<Train> { path: "in.json", pos: first.pos });
}

fn write() {
  var writer = JsonWriter { path: "in.json", append: true };
  for (_, value in [2, "a", true, null, [1], 3.0]) { writer.write(value); }
  try { writer.write([1, writer]); } catch (e) { println(e.message); }
  try { writer.write(fn () {}); } catch (e) { println(e.message); }
}
`);
const old = compiled(`use io;\n${TYPES}`);

const reading = (content: string, fn: string) => app.write({ "in.json": content }).lines(fn);
const train = (signal: string, rest = "leaves:null,built:null,delay:null") =>
  `Train{line:"local",signal:Signal::${signal},${rest},next:null}`;

test("every kind of value has a form in dialect 7, and comes back from it", async () => {
  const [text, same] = await app.lines("round_trip");
  expect(JSON.parse(text)).toEqual({
    letter: "é",
    buffer: "ab",
    place: { lat: 48.500000007, lng: 2.249999992 },
    pair: [1, 2],
    by_time: { "1970-01-01T00:00:00.000001Z": "go" },
    by_pair: { '[1,"a"]': true },
    by_float: { "2.0": -1500000, NaN: 0 },
    date: { year: 1970, month: 1, day: 1, hour: 9, minute: 0, second: 0, microsecond: 1 },
    table: [
      [1, 2],
      ["a", null],
    ],
    tensor: {
      dim: 2,
      shape: [1, 2],
      type: "c128",
      data: [
        [
          [0, 0],
          [0, 0.5],
        ],
      ],
    },
    handle: "00000000000000ff",
    callback: "project::everything",
    kind: "project::Train",
    member: "project::Train::line",
    train: { line: "local", signal: "stop", leaves: 1.5, built: "01.01.1970", delay: 1.5, next: null },
    expression: { _type: "project::Negation", operand: { _type: "project::Number", value: 1 } },
  });
  expect(same).toBe("true");
});

test("and in dialect 6, whose forms dialect 7 reads even without a type", async () => {
  const [text, same] = await old.lines("round_trip");
  expect(JSON.parse(text)).toMatchObject({
    _type: "project.Everything",
    pair: { _type: "core.Tuple", x: 1, y: 2 },
    by_float: { "2.0": { _type: "core.duration", s: -1, us: -500000 } },
    handle: { _type: "core.nodeTime", ref: "00000000000000ff" },
  });
  expect(same).toBe("true");
  expect(await app.lines("any_of", JSON.stringify(text))).toEqual(["project::Everything"]);
});

test("an error comes back in both dialects", async () => {
  for (const project of [app, old]) expect(await project.lines("show_error")).toEqual(["late show_error true"]);
});

test("members match fields by name, in any spelling of their values", async () => {
  const lines = [
    '{"other":[{}],"signal":"go","signal":"STOP","leaves":"1970-01-01T01:00:01+01:00","built":"1970-01-02","delay":"1hour"}',
    '{"sign\\u0061l":2}',
    '{"signal":"Signal::go","next":{"signal":"go","delay":true}}',
    '{"line":null,"signal":"go"}',
    "{}",
  ];
  expect(await reading(lines.join("\n"), "trains")).toEqual([
    train("stop", "leaves:'1970-01-01T00:00:01Z',built:'1970-01-02T00:00:00Z',delay:1hour"),
    train("go"),
    "! in.json:3:54: next.delay: expected a duration, found true",
    "! in.json:4:9: line: expected a String, found null",
    "! in.json:5:1: the member `signal` is missing from a `Train`",
  ]);
});

describe("an array at the top level", () => {
  test("loses only the element that is malformed, and says when it is cut short", async () => {
    const content = '[\n  {\n    "signal": go,\n    "x": [\n    {}]\n  },\n  {"signal": "go"},\n  {"signal": "S"}\n';
    expect(await reading(content, "trains")).toEqual([
      '! in.json:3:15: expected a value, found "g"',
      train("go"),
      train("stop"),
      "! in.json:9:1: expected `,` or `]`, found the end",
    ]);
  });

  test("can be resumed in its middle", async () => {
    expect(await reading('[{"signal":"S"}, {"signal":"go"}] []', "resume")).toEqual([train("go")]);
  });
});

describe("the subtype of an abstract type", () => {
  test("is named, or else the one that fits best", async () => {
    const lines = [
      '{"radicand":2,"_type":"Root"}',
      '{"type":"Logarithm","radicand":2}',
      '{"operand":{"value":1},"factor":2}',
      '{"radicand":2}',
      '{"value":"x"}',
      '{"_type":"Train","value":1}',
    ];
    const all = "`Number`, `Negation`, `Scaled`, `Root`, `Logarithm`";
    expect(await reading(lines.join("\n"), "expressions")).toEqual([
      "Root{radicand:2.0}",
      "Logarithm{radicand:2.0}",
      "Scaled{operand:Number{value:1.0},factor:2.0}",
      "! in.json:4:1: the object fits `Root`, `Logarithm` alike; name one in a member `_type`",
      `! in.json:5:1: the object fits no subtype of \`Expression\`: ${all}`,
      `! in.json:6:1: \`_type\` is "Train", which is none of ${all}`,
    ]);
  });

  test("is found at any depth, although two subtypes are tried at each", async () => {
    const [value] = await reading(`${'{"operand":'.repeat(300)}{"value":1}${"}".repeat(300)}`, "expressions");
    expect(value).toBe(`${"Negation{operand:".repeat(300)}Number{value:1.0}${"}".repeat(300)}`);
  });
});

test("without a type, `_type` makes only data, and never a reader or a function", async () => {
  const lines = [
    '{"value":1,"_type":"Number"}',
    '{"_type":"io.TextReader","path":"x"}',
    '{"_type":"core.function","fqn":"project::write"}',
    '{"_type":"File"}',
  ];
  expect((await reading(lines.join("\n"), "untyped")).map((line) => line.replace(/[<{].*/, ""))).toEqual([
    "Number",
    "Map",
    "Map",
    "Map",
  ]);
});

test("tensors and tables are read from their other forms", async () => {
  const tensors = [
    "[[1,2]]",
    '{"shape":[2,1],"type":"i64","data":[9007199254740993,2]}',
    "[[1,2],[3]]",
    '{"type":"i32","data":[1.5]}',
  ];
  expect(await reading(tensors.join("\n"), "tensors")).toEqual([
    "Tensor{dim:2,shape:[1,2],type:TensorType::f64,data:[[1.0,2.0]]}",
    "Tensor{dim:2,shape:[2,1],type:TensorType::i64,data:[[9007199254740993],[2]]}",
    "! in.json:3:8: [1]: the shape needs 2 elements here, not 1",
    "! in.json:4:1: 1.5 is not an int of 32 bits",
  ]);
  expect(await reading('[["a","go"]] {"cols":[[1,2],[3]]}', "tables")).toEqual([
    'Table{["a",Signal::go]}',
    "Table{[1,3],[2,null]}",
  ]);
});

test("a writer keeps values apart, and writes nothing of one that has no form", async () => {
  expect(await reading("1", "write")).toEqual(["a `JsonWriter` has no JSON form", "a lambda has no JSON form"]);
  expect(app.read("in.json")).toBe('1\n2"a"true\nnull[1]3.0');
});
