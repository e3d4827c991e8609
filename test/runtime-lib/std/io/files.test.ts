import { createHash } from "node:crypto";
import { symlinkSync } from "node:fs";
import { compiled } from "../../../support/project.ts";

const app = compiled(`
type Filter { near: Place; tags: Array<String>; @format(DurationUnit::seconds) since: time; owner: String?; }
type Place { town: String; radius: float; }

fn put(path: String, text: String) { TextWriter { path: path }.write(text); }

fn text() {
  var writer = TextWriter<float> { path: "deep/er/notes.txt" };
  writer.writeln(1.0);
  FileWriter::new("deep/er/notes.txt", true)!!.write("é");
  var reader = FileReader::new("deep/er/notes.txt")!!;
  println("\${reader.available()} \${reader.read()} \${reader.get_pos()} \${reader.readLine()} \${reader.readLine()}");
  println("\${TextReader::new("absent")} \${TextWriter::new("deep")}");
  var strict = TextReader { path: "deep/er/notes.txt", pos: 6 };
  writer.write(2.0);
  println(strict.read());
  writer.write(3.0);
  throw "gave up";
}

fn past_the_end() { TextReader { path: "project.gcl", pos: File::open("project.gcl")!!.size }.read(); }

fn piped() {
  var reader = CsvReader<Place> { path: "/dev/stdin" };
  var count = 0;
  while (reader.can_read()) {
    try { reader.read(); count++; } catch (e) { println(e.message); }
  }
  println(count);
}

fn listing() {
  for (_, file in File::ls("tree/", null, true)) { println("\${file.path} \${file.name()} \${file.extension()} \${file.size}"); }
  var walker = FileWalker::new("tree");
  var count = 0;
  while (walker.next() != null) { count++; }
  println("\${count} \${walker.isEmpty()} \${File::ls("tree", "/", false).size()} \${File::ls("absent", null, true).size()}");
  println("\${File::delete("tree/link/")} \${File::open("tree/a/x.tar.gz") != null}");
}

fn changes() {
  put("work/a.txt", "abc");
  println(File::open("work/a.txt")!!.sha256());
  println("\${File::copy("work", "copy")} \${File::rename("copy/a.txt", "b.txt")} \${File::mkdir("work")} \${File::delete("work")}");
  println("\${File::copy("absent", "c")} \${File::rename("absent", "c")} \${File::mkdir("b.txt")} \${File::delete("work")} \${File::copy("b.txt", "b.txt")}");
  println("\${File::userDir()} \${File::workingDir() == File::taskDir()} \${File::open(File::workingDir())!!.isDir()}");
}

fn numbers() {
  var reader = BinReader { path: "numbers.bin", pos: 1 };
  println("\${reader.read_i64()} \${reader.read_tensor(TensorType::f64, [2]).sum()}");
  try { reader.read_tensor(TensorType::f64, [1000, 1000]); } catch (e) { println(e.message); }
  println("\${reader.read_i32()} \${reader.can_read()} \${reader.available()}");
}

fn parse(url: String) { println(Url::parse(url)); }

fn encode() {
  println(Url::encode("a b/é~*"));
  println(Url::encode(Filter { near: Place { town: "A&B", radius: 2.0 }, tags: ["x", "y"], since: 5000000_time }));
}
`);

test("text is written in order, seen by readers, and kept after an error", async () => {
  const { code, stdout } = await app.run("text");
  expect([code, stdout]).toEqual([1, "6 1.0 4 é null\nnull null\n2.0\n"]);
  expect(app.read("deep/er/notes.txt")).toBe("1.0\né2.03.0");
});

test("reading past the end is an error", async () => {
  expect(await app.failure("past_the_end")).toContain("nothing is left to read in project.gcl");
});

test("a pipe is read like a file, with its lines counted", async () => {
  app.write({ "towns.csv": `${"Ambert,1.5\n".repeat(20_000)}Brest,far\n` });
  const script = `require("child_process").execSync('cat towns.csv | "${process.execPath}" dist/project.js run piped', { stdio: "inherit" })`;
  expect((await app.node(["-e", script])).stdout).toBe(
    '/dev/stdin:20001: column 2 (radius), row at byte 220000: expected a float, found "far"\n20000\n',
  );
});

test("a listing is sorted by path, and does not go through a link", async () => {
  app.write({ "tree/a/x.tar.gz": "123", "tree/a.b": "", "tree/.hidden": "1" });
  symlinkSync("a", app.path("tree/link"));
  expect(await app.lines("listing")).toEqual([
    "tree/.hidden .hidden null 1",
    "tree/a.b a.b b 0",
    "tree/a/ a null null",
    "tree/a/x.tar.gz x.tar.gz gz 3",
    "tree/link/ link null null",
    "5 true 2 0",
    "true true",
  ]);
});

test("changes to files say whether they worked", async () => {
  expect(await app.lines("changes")).toEqual([
    createHash("sha256").update("abc").digest("hex"),
    "true true true true",
    "false false false false false",
    "files/1 true true",
  ]);
  expect(app.read("b.txt")).toBe("abc");
});

test("raw numbers are read, and too few bytes change nothing", async () => {
  const bytes = Buffer.alloc(29);
  bytes.writeBigInt64LE(-(2n ** 63n), 1);
  bytes.writeDoubleLE(1.5, 9);
  bytes.writeDoubleLE(2, 17);
  bytes.writeInt32LE(-2, 25);
  expect(await app.write({ "numbers.bin": bytes }).lines("numbers")).toEqual([
    "-9223372036854775808 3.5",
    "cannot read 8000000 bytes at byte 25 of numbers.bin: only 4 are left",
    "-2 false 0",
  ]);
});

test.each([
  [
    "HTTP://me:p%40ss@[::1]:80/a%20b?x=%C3%A9&flag&p=100%#top",
    'Url{protocol:"http",host:"::1",port:80,path:"/a b",user:"me",password:"p@ss",params:Map<String,String>{"x":"é","flag":"","p":"100%"},hash:"top"}',
  ],
  [
    "https://example.org",
    'Url{protocol:"https",host:"example.org",port:null,path:null,user:null,password:null,params:null,hash:null}',
  ],
])("%s is taken apart", async (url, parts) => {
  expect(await app.lines("parse", url)).toEqual([parts]);
});

test("a URL with a bad port is refused", async () => {
  expect(await app.failure("parse", "http://me:secret@host:99999/")).toContain(
    'no valid host and port in "host:99999"',
  );
});

test("values are encoded for a URL", async () => {
  expect(await app.lines("encode")).toEqual([
    "a%20b%2F%C3%A9~%2A",
    "near.town=A%26B&near.radius=2.0&tags=x&tags=y&since=5",
  ]);
});
