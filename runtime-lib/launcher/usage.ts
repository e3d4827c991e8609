// What the bundle's commands are called and what they do. `gclc` reads this too, so it loads nothing else.

/** A mistake on the command line or in the options. */
export class UsageError extends Error {}

/** Each of these has its function in commands.ts. */
export const COMMAND_USAGE = {
  run: { operands: "[fn] [args...]", summary: "run a function, by default main, as one transaction" },
  serve: { operands: "", summary: "run main, then answer HTTP requests and run schedules until stopped" },
  test: {
    operands: "[name]",
    summary: "run the @test functions, or those of one name or module, on a throw-away graph",
  },
  user: { operands: "<action> [name] [role]", summary: "manage users: list, show, add, remove, role, password" },
  token: { operands: "", summary: "print a login token, by default root's; --user and --validity choose another" },
  backup: { operands: "[file]", summary: "copy the graph into one file, by default in the folder backup" },
  restore: { operands: "[file]", summary: "make the graph from a backup, by default the latest; --force replaces one" },
  verify: { operands: "", summary: "read the whole graph, and name any damage" },
  stats: { operands: "", summary: "show the graph's size, variables and nodes" },
  defrag: { operands: "", summary: "delete the nodes that nothing leads to; with --force, undeclared variables too" },
} as const;

export type CommandName = keyof typeof COMMAND_USAGE;

/** Lines of a help text: names, and beside them what they mean. */
export function helpColumns(rows: readonly (readonly [string, string])[]): string {
  const width = Math.max(...rows.map(([name]) => name.length));
  return rows.map(([name, meaning]) => `  ${name.padEnd(width)}  ${meaning}\n`).join("");
}
