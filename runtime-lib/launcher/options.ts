// The one table of options. Each is a flag `--max-body`, and `GREYCAT_MAX_BODY` in the environment or in `.env`.
import { LOG_LEVELS, type LogLevel } from "../host/settings.ts";
import { readBytes } from "../host/sizes.ts";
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
    const [source, text = option.default] = sources.find(([, text]) => text !== undefined) ?? [];
    const value = option.read(text);
    if (value === undefined) throw new UsageError(`${source} must be ${option.expects}, not ${JSON.stringify(text)}`);
    return [name, value];
  });
  return Object.fromEntries(entries) as Options;
}

export function optionsHelp(): string {
  const rows = Object.entries<Option<unknown>>(OPTIONS).map(
    ([name, option]) => [`--${name} <${option.value}>`, `${option.summary} (default: ${option.default})`] as const,
  );
  return `Options of the program, each also GREYCAT_<NAME> in the environment or in .env:\n${helpColumns(rows)}`;
}

function readZone(text: string): string | undefined {
  // The first use of Intl takes milliseconds, which a plain start should not pay.
  if (text === "UTC") return text;
  try {
    const { timeZone } = new Intl.DateTimeFormat("en", { timeZone: text }).resolvedOptions();
    // Intl mends the letter case, but also turns some of today's names into older ones.
    return timeZone.toLowerCase() === text.toLowerCase() ? timeZone : text;
  } catch {
    return undefined;
  }
}
