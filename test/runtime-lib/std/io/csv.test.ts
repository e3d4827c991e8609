import { compiled, ScratchProject } from "../../../support/project.ts";

const app = compiled(`
enum Valve { shut("S"); open("O"); }

abstract type Asset { id: int; }
type Owner { name: String; phone: String?; }
type Pump extends Asset {
  owner: Owner?;
  site: geo?;
  spare: null;
  state: Valve;
  grade: char;
  @format("%d/%m/%Y %H:%M", TimeZone::"Europe/Paris") serviced: time;
  @format(DurationUnit::seconds) installed: time;
  @format(DurationUnit::hours) runs: duration;
  limits: Map<String, float>?;
  note: any?;
  flows: Array<float>;
}

type Sample { name: String; level: float?; at: time?; }
type Place { name: String; site: geo; }
type Count { name: String; count: int; }

fn list(reader: CsvReader) {
  while (reader.can_read()) {
    try { println(reader.read()); } catch (e) { println("! \${e.message}"); }
  }
}

fn pumps() { list(CsvReader<Pump> { path: "in.csv" }); }
fn samples(format: CsvFormat?) { list(CsvReader<Sample> { path: "in.csv", format: format }); }
fn counts(format: CsvFormat?) { list(CsvReader<Count> { path: "in.csv", format: format }); }
fn places(format: CsvFormat?) { list(CsvReader<Place> { path: "in.csv", format: format }); }
fn levels(format: CsvFormat?) { list(CsvReader<float> { path: "in.csv", format: format }); }
fn untyped(format: CsvFormat?) { list(CsvReader { path: "in.csv", format: format }); }

fn copy_pumps(format: CsvFormat) {
  var reader = CsvReader<Pump> { path: "in.csv" };
  var writer = CsvWriter<Pump> { path: "out.csv", format: format };
  while (reader.can_read()) { writer.write(reader.read()); }
  list(CsvReader<Pump> { path: "out.csv", format: format });
}

fn append() {
  var writer = CsvWriter { path: "in.csv", append: true, format: CsvFormat { header_lines: 1 } };
  writer.write(Count { name: "=cmd()", count: -1 });
  writer.write([1.0, " ", null, true, Valve::open, 1_s, '-']);
}

fn columns() {
  var format = CsvFormat { columns: [
    CsvColumnString { try_number: true, try_json: true },
    CsvColumnIgnored {},
    CsvColumnString { encoder: TextEncoder::base64 },
    CsvColumnDate { format: "%Y%m%d %H", tz: TimeZone::"Asia/Tokyo" },
    CsvColumnFloat { name: "load", mandatory: true },
  ] };
  list(CsvReader::new("in.csv", format)!!);
  println(CsvReader::validate("in.csv", format, null, 1, "bad.csv"));
  print(format.generateType());
}

fn into_target() {
  var format = CsvFormat { columns: [CsvColumnIgnored { offset: 1 }] };
  var reader = CsvReader::new("in.csv", format)!!;
  var target = Count { name: "", count: 0 };
  while (reader.available() > 0) {
    try { reader.read_to(target); } catch (e) { println("! \${e.message}"); }
    println("\${target} \${reader.lastLine()}");
  }
  println("\${reader.read()} \${reader.lastLine()}");
}

fn resume() {
  var first = CsvReader<Count> { path: "in.csv", format: CsvFormat { header_lines: 1 } };
  first.read();
  first.can_read();
  list(CsvReader<Count> { path: "in.csv", pos: first.pos });
  first.pos = 0;
  println(first.read().name);
  first.pos = 1000;
  first.read();
}

fn shards() {
  for (var id = 0; id < 3; id++) {
    var reader = CsvReader<Count> { path: "in.csv", sharding: CsvSharding { id: id, column: 0, modulo: 3 } };
    while (reader.can_read()) { println("\${id} \${reader.read().name}"); }
  }
}

fn analyze() {
  var stats = clone(Csv::analyze(["in.csv"], CsvAnalysisConfig { enumerable_limit: 2 }));
  println("\${stats.line_count} \${stats.fail_count} \${stats.columns[2].profile.max} \${stats.columns[1].enumerable_count}");
  list(CsvReader { path: "in.csv", format: CsvFormat::infer(stats) });
  TextWriter { path: "record.txt" }.write(Csv::generate(stats));
}

fn sample() {
  var table = Csv::sample(CsvReader<Count> { path: "in.csv", format: CsvFormat { header_lines: 1 } }, 2);
  println("\${table} \${table.getMeta(1).header}");
  println(CsvFormat::sample("in.csv", null, 12, 8));
}
`);

const reading = (content: string, fn: string, ...args: string[]) => app.write({ "in.csv": content }).lines(fn, ...args);
const headed = '{"header_lines":1}';

describe("a typed row", () => {
  const pumps = [
    '1,"Lee, A.",,48.5,2.25,x,O,é,01/07/2024 08:30,1700000000.5,1.5,"{""max"":2}",2.0,1,2.5',
    "2,,,,,,shut,b,15/01/2024 08:30,0,0.25,,word,,,",
  ].join("\n");
  const values = [
    `Pump{id:1,owner:Owner{name:"Lee, A.",phone:null},site:geo{48.500000007,2.249999992},spare:null,state:Valve::open,grade:'é',serviced:'2024-07-01T06:30:00Z',installed:'2023-11-14T22:13:20.500000Z',runs:1hour30min,limits:Map<String,float>{"max":2.0},note:2.0,flows:Array<float>{1.0,2.5}}`,
    `Pump{id:2,owner:null,site:null,spare:null,state:Valve::shut,grade:'b',serviced:'2024-01-15T07:30:00Z',installed:'1970-01-01T00:00:00Z',runs:15min,limits:null,note:"word",flows:Array<float>{}}`,
  ];

  test("fills every kind of field", async () => {
    expect(await reading(pumps, "pumps")).toEqual(values);
  });

  test("is written so that it is read back", async () => {
    const format = '{"header_lines":2,"separator":";","decimal_separator":","}';
    expect(await reading(pumps, "copy_pumps", format)).toEqual(values);
    expect(app.read("out.csv").split("\n")).toEqual([
      "id;owner_name;owner_phone;site_lat;site_lng;spare;state;grade;serviced;installed;runs;limits;note;flows",
      "",
      '1;Lee, A.;;48,500000007;2,249999992;;open;é;01/07/2024 08:30;1700000000,5;1,5;"{""max"":2.0}";2,0;1,0;2,5',
      "2;;;;;;shut;b;15/01/2024 08:30;0;0,25;;word",
      "",
    ]);
  });

  test("fails alone, and names its place, field and cell", async () => {
    const rows = [
      "1,,x,,,,ajar",
      "1,,,95,0",
      "1,,,,,,O,c,31/03/2024 02:30",
      "1,,,,,,O,c,31/03/24 02:30",
      "1.5",
      "1,,,,,,O",
    ];
    expect(await reading(rows.join("\n"), "pumps")).toEqual([
      '! in.csv:1: column 7 (state), row at byte 0: expected an entry of `Valve` (shut, open), found "ajar"',
      "! in.csv:2: column 4 (site.lat), row at byte 13: latitude 95 and longitude 0 are not on the globe",
      '! in.csv:3: column 9 (serviced), row at byte 22: the clocks skip "31/03/2024 02:30" in Europe/Paris; set the format\'s `nearest_time` to accept it',
      '! in.csv:4: column 9 (serviced), row at byte 50: cannot be sure of the time "31/03/24 02:30": its year has only two digits; its `@format` is "%d/%m/%Y %H:%M"',
      '! in.csv:5: column 1 (id), row at byte 76: expected an int, found "1.5"',
      "! in.csv:6: column 8 (grade), row at byte 80: expected one char, but the cell is missing",
    ]);
  });

  test("takes an invalid cell as null with one warning for its column, unless it is strict", async () => {
    const { stdout, stderr } = await app.write({ "in.csv": "a,n/a,\nb,?,2024-02-30\n" }).run("samples", "null");
    expect(stdout).toBe('Sample{name:"a",level:null,at:null}\nSample{name:"b",level:null,at:null}\n');
    expect(stderr.match(/^warning: in.csv:\d: column \d \(\w+\)/gm)).toEqual([
      "warning: in.csv:1: column 2 (level)",
      "warning: in.csv:2: column 3 (at)",
    ]);
    expect((await app.lines("samples", '{"strict":true}'))[0]).toMatch(/^! in.csv:1: column 2 \(level\)/);
  });
});

describe("a file as people save it", () => {
  test("reads as the clean one", async () => {
    const saved = "\ufeffname;level;at\r\n;;\r\na; 1.234,5 ;25.03.2024\r\nb;0,5;March 25, 2024\r\n";
    const clean = "name,level,at\na,1234.5,2024-03-25T00:00:00Z\nb,0.5,1711324800000\n";
    expect(await reading(saved, "samples", headed)).toEqual(await reading(clean, "samples", headed));
  });

  test.each([
    ["n;l\na;1,234\n", headed, /^! in.csv:2: column 2 \(level\).*"1,234".*`decimal_separator`/],
    ["n,l,t\na,1,05/03/2024\n", headed, /^! in.csv:2: column 3 \(at\).*"05\/03\/2024".*`@format`/],
    ["n,l,t\na,1,20240305\n", headed, /^! in.csv:2: column 3 \(at\).*"20240305".*`@format`/],
    ["n,l,t\na,1,20240305103000\n", headed, /^! in.csv:2: column 3 \(at\).*`@format`/],
    ["# Levels\n# of the lake\nn,l,t\na,1,\n", headed, /^! in.csv:2: .*set `header_lines` to 3$/],
    ["n,l,t\na,1,\n", '{"strict":true}', /^! in.csv:1: .*found "l"; if the row is a header, set `header_lines` to 1$/],
    ["n|l\na|1,5\n", headed, /^! in.csv:2: .*`separator` is ",", but the file has "\|"$/],
    ["Levels\n\nn,l,t\na,1,\n", headed, /^! in.csv:3: .*set `header_lines` to 3$/],
    ["n,l,t\na,1,5,2024-03-25\n", headed, /^! in.csv:2: column 4.*needs quotes$/],
    ["n;l\na;1,5\n", '{"header_lines":1,"separator":","}', /^! in.csv:2: .*`separator` is ",", but the file has ";"$/],
  ])("%j is not guessed at", async (content, format, message) => {
    expect((await reading(content, "samples", format))[0]).toMatch(message);
  });

  test("is read with a warning where the usual reading may not be the one that was meant", async () => {
    const { stdout, stderr } = await app
      .write({ "in.csv": "a;1.250;45376\nb;2,5;45377\nc;-inf;\n" })
      .run("samples", "null");
    expect(stdout.match(/level:[^,]*/g)).toEqual(["level:1.25", "level:2.5", "level:-Infinity"]);
    expect(stderr.trim().split("\n")).toEqual([
      expect.stringMatching(/^warning: in.csv:1: column 3, .*"45376" is read as milliseconds/),
      expect.stringMatching(/^warning: in.csv:2: column 2, .*"1.250".*`thousands_separator`$/),
    ]);
  });

  test.each([
    ["counts", "Count,Name\n7,8\n", /column 1 \(name\).*the header has "Name" in column 2; fields take/],
    ["places", "name,Longitude,Latitude\na,2,48\n", /column 2 \(site.lat\).*"Latitude" in column 3/],
    ["counts", "n,c\na,1.23457E+17\n", /"1.23457E\+17" may have lost its last digits/],
    ["samples", "n,l,t\na,1,1711324800\nb,1,1711324801\n", /milliseconds since 1970, which gives 1970-01-20T/],
    ["samples", "n,l,t\na,1,202403251030\n", /which gives 1976-/],
    ["samples", "n,l\nunit,m\na,1\n", /if the row is a header, set `header_lines` to 2$/],
  ])("%s warns once of %j", async (fn, content, warning) => {
    const { stderr } = await app.write({ "in.csv": content }).run(fn, headed);
    expect(stderr.trim().split("\n")).toEqual([expect.stringMatching(warning)]);
  });

  test("warns of a lone column that is cut at its decimal commas, and the remedy works", async () => {
    expect((await app.write({ "in.csv": "1,5\n2,25\n" }).run("levels", "null")).stderr).toMatch(
      /"1,5" is taken for two cells/,
    );
    expect(await reading("1,5\n2,25\n", "levels", '{"decimal_separator":","}')).toEqual(["1.5", "2.25"]);
  });

  test("has no warning for other names, or for the same ones in their places", async () => {
    const content = "Name,y,Longitude,lat_error\na,48,2,0\n";
    expect((await app.write({ "in.csv": content }).run("places", headed)).stderr).toBe("");
  });

  test.each(["null", '{"separator":";"}'])("does not take a thousand for one, with the format %s", async (format) => {
    expect(await reading("a;1.000\nb;2.0\n", "counts", format)).toEqual([
      expect.stringMatching(/"1.000".*`decimal_separator`/),
      'Count{name:"b",count:2}',
    ]);
  });

  test("keeps the decimal commas of its only column", async () => {
    expect(await reading("1,5\n2\n", "untyped", '{"decimal_separator":","}')).toEqual(["Array{1.5}", "Array{2}"]);
  });

  test("has its bars found by an analysis", async () => {
    await reading("a|b|c\nx|y|1\nz|y|2\n", "analyze");
    expect(app.read("record.txt")).toContain("header_lines: 1, separator: '|'");
  });
});

test("a time that names no zone is in the format's, on either side of a change of the clocks", async () => {
  const rows = ["2024-03-31 01:59:59.5", "2024-03-31 02:30:00", "2024-03-31 03:00:00", "2024-10-27 02:30:00"];
  expect(await reading(rows.map((at) => `a,1,${at}`).join("\n"), "samples", '{"tz":"Europe/Paris"}')).toEqual([
    expect.stringContaining("2024-03-31T00:59:59.500000Z"),
    expect.stringContaining("`nearest_time`"),
    expect.stringContaining("2024-03-31T01:00:00Z"),
    expect.stringContaining("2024-10-27T00:30:00Z"),
  ]);
});

test("an untyped cell is a bool, an int, a float or a String", async () => {
  const row = 'TRUE;7;7.0;"7";1,5;192.168.100.200;2024-03-25;;99999999999999999999';
  expect(await reading(row, "untyped", "null")).toEqual([
    'Array{true,7,7.0,"7",1.5,"192.168.100.200","2024-03-25",null,100000000000000000000.0}',
  ]);
  expect(await reading("1,5;2", "untyped", '{"separator":";"}')).toEqual(['Array{"1,5",2}']);
  expect(await reading("1,true,", "untyped", '{"infer":false}')).toEqual(['Array{"1","true",null}']);
});

test("a bad format is refused before any row", async () => {
  expect(await app.failure("untyped", '{"decimal_separator":",","thousands_separator":","}')).toContain(
    "bad CSV format: `decimal_separator` and `thousands_separator` must differ",
  );
});

test("appending ends the last row first, writes no header, and keeps text from running", async () => {
  await reading("name,count\na,1", "append");
  expect(app.read("in.csv")).toBe(`name,count\na,1\n'=cmd(),-1\n1.0," ",,true,open,1000000,'-\n`);
});

test("columns type the cells, and validate and describe a file", async () => {
  expect(await reading('12,x,w6k=,20240325 09,1\n"[1]",,,,2\nword,,*,soon,\n', "columns")).toEqual([
    'Array{12,null,"é",Date{year:2024,month:3,day:25,hour:9,minute:0,second:0,microsecond:0},1.0}',
    "Array{Array{1},null,null,null,2.0}",
    '! in.csv:3: column 3, row at byte 35: expected text in base64, found "*"',
    "CsvValidateResult{line_count:3,fail_count:1,invalid_count:Array<int>{0,0,1,1,1}}",
    "// Read it with CsvFormat { header_lines: 0 }.",
    "@volatile",
    "type Record {",
    "  column_1: any?;",
    "  column_2: null;",
    "  column_3: String?;",
    '  @format("%Y%m%d %H", TimeZone::"Asia/Tokyo")',
    "  column_4: time?;",
    "  load: float;",
    "}",
  ]);
  expect(app.read("bad.csv")).toBe("word,,*,soon,\n");
});

test("a failed row leaves the target of `read_to` alone", async () => {
  expect(await reading("a,-,1\nb,-,x\n", "into_target")).toEqual([
    'Count{name:"a",count:1} a,-,1',
    '! in.csv:2: column 3 (count), row at byte 6: expected an int, found "x"',
    'Count{name:"a",count:1} b,-,x',
    "null null",
  ]);
});

test("`pos` resumes, rewinds, and is checked", async () => {
  const { stdout, stderr } = await app.write({ "in.csv": "name,count\na,1\n\nb,x\n" }).run("resume");
  expect(stdout).toBe('! in.csv:4: column 2 (count), row at byte 16: expected an int, found "x"\na\n');
  expect(stderr).toContain("position 1000 is out of bounds for in.csv, which has 20 bytes");
});

test("shards share out the rows, and keep those of one key together", async () => {
  const lines = await reading(Array.from({ length: 60 }, (_, i) => `key${i % 30},${i}`).join("\n"), "shards");
  expect([lines.length, new Set(lines).size, new Set(lines.map((line) => line[0])).size]).toEqual([60, 30, 3]);
});

test("a sample leaves out the rows that fail", async () => {
  expect(await reading("name,count\na,1\nb,x\nc,3\nd,4\n", "sample")).toEqual([
    'Table{["a",1],["c",3]} count',
    'Table{["b","x"],["c",3]}',
  ]);
});

test("an analysis gives a format and a type that both read the file", async () => {
  const content = [
    "Orders of March",
    "Exported;2024",
    "Zip code;type;Price (€);paid;day;day;fn",
    '01234;a "b";1,5;yes;25/03/2024;01/02/2024;',
    "75001;${x};1.234,5;no;01/04/2024;02/03/2024;7",
    "1;2;3;4;5;6;7;8",
    "13001;${x};2;no;02/04/2024;03/04/2024;8",
  ].join("\n");
  const lines = await reading(content, "analyze");
  expect(lines.slice(0, 2)).toEqual([
    '4 1 1234.5 Map<any,int>{"a \\"b\\"":1,"${x}":2}',
    `Array{"01234","a \\"b\\"",1.5,true,'2024-03-25T00:00:00Z',"01/02/2024",null}`,
  ]);

  const source = app.read("record.txt");
  const format = /Read it with (.*)\./.exec(source)?.[1];
  const main = `fn main() { var r = CsvReader<Record> { path: "in.csv", format: ${format} }; r.read(); println(r.read()); }`;
  const importer = await new ScratchProject({ "project.gcl": source + main, "in.csv": content }).build();
  expect(await importer.lines("main")).toEqual([
    `Record{Zip_code:"75001",type:Record_type::x,Price:1234.5,paid:false,day:'2024-04-01T00:00:00Z',day_2:"02/03/2024",_fn:7}`,
  ]);
});
