// The one table of options. Each is a flag `--max-body`, and `GREYCAT_MAX_BODY` in the environment or in `.env`.
import { findZone } from "../calendar/zone.ts";
import { LOG_LEVELS, type LogLevel } from "../host/settings.ts";
import { readBytes } from "../host/sizes.ts";
import { parseDuration } from "../parsing/durations.ts";
import { suggest } from "../text/suggest.ts";
import { helpColumns, UsageError } from "./usage.ts";

interface Option<T> {
  /** Stands for the value in the help text. */
  readonly value: string;
  readonly summary: string;
  /** As a user would write it. */
  readonly default: string;
  /** Completes "it must be …". */
  readonly expects: string;
  /** Gives `undefined` for a text that is not what it `expects`. */
  readonly read: (text: string) => T | undefined;
}

const MAX_WORKERS = 1024;

const OPTIONS = {
  data: {
    value: "folder",
    summary: "where the graph is stored",
    default: "gcdata",
    expects: "the name of a folder",
    read: (text: string): string | undefined => text || undefined,
  },
  cache: {
    value: "size",
    summary: "how much of the graph is kept in memory",
    default: "256M",
    expects: "a size such as 256M or 2G",
    read: readBytes,
  },
  workers: {
    value: "count",
    summary: "how many jobs and tasks run at once, and how many requests",
    default: "all",
    expects: `a number from 1 to ${MAX_WORKERS}, or all for one on each CPU`,
    read: (text: string): number | undefined =>
      text === "all" ? process.getBuiltinModule("node:os").availableParallelism() : readWhole(text, 1, MAX_WORKERS),
  },
  tz: {
    value: "zone",
    summary: "the time zone of dates that name none",
    default: "UTC",
    expects: "a time zone such as Europe/Luxembourg",
    read: readZone,
  },
  log: {
    value: "level",
    summary: `the most detailed log lines shown: ${LOG_LEVELS.join(", ")}`,
    default: "info",
    expects: `one of ${LOG_LEVELS.join(", ")}`,
    read: (text: string): LogLevel | undefined => LOG_LEVELS.find((level) => level === text.toLowerCase()),
  },
  user: {
    value: "name",
    summary: "the user that the command acts as; for serve, every request does",
    default: "",
    expects: "a user's name or id",
    read: (text: string): string => text,
  },
  host: {
    value: "address",
    summary: "where the server listens",
    default: "127.0.0.1",
    expects: "an address or a host name",
    read: (text: string): string | undefined => text.replace(/^\[(.*)\]$/, "$1") || undefined,
  },
  port: {
    value: "number",
    summary: "the server's port; 0 picks a free one",
    default: "8080",
    expects: "a number from 0 to 65535",
    read: (text: string): number | undefined => readWhole(text, 0, 65535),
  },
  timeout: {
    value: "duration",
    summary: "how long a request may run; 0 for no limit",
    default: "30s",
    expects: "a duration such as 30s or 5min, or 0",
    read: (text: string): number | undefined => (/^0+[a-z_]*$/.test(text) ? 0 : readMilliseconds(text)),
  },
  validity: {
    value: "duration",
    summary: "how long a new token lasts",
    default: "1day",
    expects: "a duration such as 12hour or 30day",
    read: readMilliseconds,
  },
  "max-body": {
    value: "size",
    summary: "the largest body of a call",
    default: "16M",
    expects: "a size such as 512K or 16M",
    read: readBytes,
  },
  "max-upload": {
    value: "size",
    summary: "the largest file that a user may upload",
    default: "4G",
    expects: "a size such as 100M or 4G",
    read: readBytes,
  },
  webroot: {
    value: "folder",
    summary: "the static files that anyone may read",
    default: "webroot",
    expects: "the name of a folder",
    read: (text: string): string | undefined => text || undefined,
  },
  origins: {
    value: "list",
    summary: "the other sites that may call the server",
    default: "",
    expects: "origins such as https://a.example, with commas between them",
    read: readOrigins,
  },
} satisfies Record<string, Option<unknown>>;

type OptionName = keyof typeof OPTIONS;
export type Options = { readonly [Name in OptionName]: Exclude<ReturnType<(typeof OPTIONS)[Name]["read"]>, undefined> };

export interface CommandLine {
  /** All that is no option, in order. */
  readonly operands: readonly string[];
  readonly flags: ReadonlyMap<string, string>;
  readonly wantsHelp: boolean;
  readonly force: boolean;
}

/** Takes `--name=value` and `--name value` from anywhere before a `--`. A negative number is an operand. */
export function splitCommandLine(args: readonly string[]): CommandLine {
  const operands: string[] = [];
  const flags = new Map<string, string>();
  let wantsHelp = false;
  let force = false;
  const rest = args[Symbol.iterator]();
  for (const argument of rest) {
    const [, name, joinedValue] = /^--([^=]+)(?:=(.*))?$/s.exec(argument) ?? [];
    if (argument === "--") operands.push(...rest);
    else if (argument === "--help" || argument === "-h") wantsHelp = true;
    else if (argument === "--force") force = true;
    else if (name === undefined) operands.push(argument);
    else flags.set(knownOption(name), joinedValue ?? valueAfter(name, rest.next().value));
  }
  return { operands, flags, wantsHelp, force };
}

function knownOption(name: string): string {
  if (Object.hasOwn(OPTIONS, name)) return name;
  const meant = suggest(name, Object.keys(OPTIONS));
  throw new UsageError(
    `there is no option \`--${name}\`; ${meant ? `did you mean \`--${meant}\`?` : "`--help` lists them"}`,
  );
}

function valueAfter(name: string, next: string | undefined): string {
  if (next === undefined || next.startsWith("--")) throw new UsageError(`\`--${name}\` needs a value`);
  return next;
}

type Variables = Readonly<Record<string, string | undefined>>;

/** A flag wins over the environment, and that over `.env`. An empty variable counts as not set. */
export function resolveOptions(flags: CommandLine["flags"], environment: Variables, dotenv: Variables): Options {
  const entries = Object.entries<Option<unknown>>(OPTIONS).map(([name, option]) => {
    const variable = `GREYCAT_${name.toUpperCase().replaceAll("-", "_")}`;
    const sources = [
      [`\`--${name}\``, flags.get(name)],
      [variable, environment[variable] || undefined],
      [`${variable} in .env`, dotenv[variable] || undefined],
    ];
    const [source, text] = sources.find(([, text]) => text !== undefined) ?? [];
    // Most runs use few of the defaults, and counting the CPUs alone takes a millisecond.
    if (text === undefined) return [name, { enumerable: true, get: () => option.read(option.default) }];
    const value = option.read(text);
    if (value === undefined) throw new UsageError(`${source} must be ${option.expects}, not ${JSON.stringify(text)}`);
    return [name, { enumerable: true, value }];
  });
  return Object.defineProperties({}, Object.fromEntries(entries)) as Options;
}

export function optionsHelp(): string {
  const rows = Object.entries<Option<unknown>>(OPTIONS).map(
    ([name, option]) =>
      [`--${name} <${option.value}>`, option.summary + (option.default && ` (default: ${option.default})`)] as const,
  );
  return `Options of the program, each also GREYCAT_<NAME> in the environment or in .env:\n${helpColumns(rows)}`;
}

function readWhole(text: string, min: number, max: number): number | undefined {
  return /^\d+$/.test(text) && Number(text) >= min && Number(text) <= max ? Number(text) : undefined;
}

function readMilliseconds(text: string): number | undefined {
  const us = parseDuration(text);
  return us !== undefined && us > 0 ? Number(us) / 1000 : undefined;
}

function readOrigins(text: string): string[] | undefined {
  const given = text.split(",").flatMap((each) => each.trim() || []);
  const isOrigin = (each: string): boolean => /^https?:\/\/[^/*]+\/?$/i.test(each) && URL.canParse(each);
  return given.every(isOrigin) ? given.map((each) => new URL(each).origin) : undefined;
}

function readZone(text: string): string | undefined {
  // The first use of Intl takes milliseconds, which a plain start should not pay.
  if (text === "UTC") return text;
  if (findZone(text) === undefined) return undefined;
  const { timeZone } = new Intl.DateTimeFormat("en", { timeZone: text }).resolvedOptions();
  // Intl mends the letter case, but also turns some of today's names into older ones.
  return timeZone.toLowerCase() === text.toLowerCase() ? timeZone : text;
}
