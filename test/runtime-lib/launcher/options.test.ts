import { parseDotenv } from "../../../runtime-lib/launcher/dotenv.ts";
import { resolveOptions, splitCommandLine } from "../../../runtime-lib/launcher/options.ts";

const options = (args, environment = {}, dotenv = {}) =>
  resolveOptions(splitCommandLine(args).flags, environment, dotenv);

test("options stand anywhere, until a double dash", () => {
  const { operands, flags } = splitCommandLine(["--data", "a=b", "run", "f", "-5", "--cache=1G", "", "--", "--log"]);
  expect(operands).toEqual(["run", "f", "-5", "", "--log"]);
  expect(Object.fromEntries(flags)).toEqual({ data: "a=b", cache: "1G" });
});

test("a flag wins over the environment, and that over .env", () => {
  const environment = { GREYCAT_DATA: "environment", GREYCAT_LOG: "WARN", GREYCAT_TZ: "" };
  const dotenv = { GREYCAT_DATA: "dotenv", GREYCAT_LOG: "trace", GREYCAT_TZ: "europe/paris" };
  expect(options(["--data=flag"], environment, dotenv)).toMatchObject({
    data: "flag",
    log: "warn",
    tz: "Europe/Paris",
    cache: 2 ** 28,
  });
});

test.each([
  ["64", 64 * 2 ** 20],
  ["512k", 2 ** 19],
  ["1.5GB", 1.5 * 2 ** 30],
])("the size %s", (text, bytes) => expect(options([`--cache=${text}`]).cache).toBe(bytes));

test.each([
  [["--cahce=1"], {}, "there is no option `--cahce`; did you mean `--cache`?"],
  [["--data"], {}, "`--data` needs a value"],
  [["--data", "--log=none"], {}, "`--data` needs a value"],
  [["--data="], {}, '`--data` must be the name of a folder, not ""'],
  [["--cache=0"], {}, '`--cache` must be a size such as 256M or 2G, not "0"'],
  [[], { GREYCAT_TZ: "Mars" }, 'GREYCAT_TZ in .env must be a time zone such as Europe/Luxembourg, not "Mars"'],
])("refuses %j %j", (args, dotenv, message) => expect(() => options(args, {}, dotenv)).toThrow(message));

test(".env as people write it", () => {
  const lines = [
    "# COMMENTED=out",
    "PLAIN=a=b#c",
    "  export SPACED = two words  # why",
    'DOUBLE="a \\"b\\" # c\\n" # why',
    "SINGLE='C:\\new'",
    'LINES="one',
    'INNER=two"',
    'UNCLOSED="a',
    "EMPTY=",
    'LAST="b"',
  ];
  expect({ ...parseDotenv(lines.join("\r\n")) }).toEqual({
    PLAIN: "a=b#c",
    SPACED: "two words",
    DOUBLE: 'a "b" # c\n',
    SINGLE: "C:\\new",
    LINES: "one\nINNER=two",
    UNCLOSED: '"a',
    EMPTY: "",
    LAST: "b",
  });
});
