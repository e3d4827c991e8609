// `user` and `token`. They leave the graph alone, so they work while a server runs.
import { writeError, writeOutput } from "../host/output.ts";
import { type Account, type AccountEdit, ANONYMOUS, ROOT, withEdits } from "../security/accounts.ts";
import { hashPassword, passwordOfTyped } from "../security/passwords.ts";
import { SecurityStore } from "../security/store.ts";
import { DataFolder } from "../store/disk/folder.ts";
import { fault } from "../values/error.ts";
import type { Invocation } from "./commands.ts";
import { actingUser } from "./engine.ts";
import { helpColumns, UsageError } from "./usage.ts";

interface Action {
  readonly usage: string;
  run(security: SecurityStore, ...operands: string[]): void | Promise<void>;
}

const ACTIONS: Readonly<Record<string, Action>> = {
  list: { usage: "", run: list },
  show: { usage: "<name>", run: show },
  add: { usage: "<name> [role]", run: add },
  remove: { usage: "<name>", run: remove },
  role: { usage: "<name> <role>", run: setRole },
  password: { usage: "<name>", run: setPassword },
};

export async function user({ program, options, operands: [name, ...operands] }: Invocation): Promise<number> {
  const action = Object.hasOwn(ACTIONS, name) ? ACTIONS[name] : undefined;
  const count = (pattern: RegExp): number => action?.usage.match(pattern)?.length ?? 0;
  if (action === undefined || operands.length < count(/</g) || operands.length > count(/[<[]/g)) {
    const forms = Object.entries(ACTIONS).map(([each, { usage }]) => `\n  user ${each} ${usage}`.trimEnd());
    throw new UsageError(`write one of:${forms.join("")}`);
  }
  await action.run(new SecurityStore(program, DataFolder.at(options.data)), ...operands);
  return 0;
}

export async function token({ program, options, operands }: Invocation): Promise<number> {
  if (operands.length > 0)
    throw new UsageError(`\`token\` takes only options; did you mean \`--user=${operands[0]}\`?`);
  const security = new SecurityStore(program, DataFolder.at(options.data));
  const account = security.directory.resolveId(actingUser(security, options));
  if (account.id === ANONYMOUS || !account.activated) throw fault(`the user \`${account.name}\` cannot log in`);
  writeOutput(`${security.tokens.issue(account, options.validity)}\n`);
  return 0;
}

function list({ directory }: SecurityStore): void {
  writeOutput(helpColumns(directory.users.map((each) => [`${each.id} ${each.name}`, roleText(each)])));
}

function show({ directory }: SecurityStore, name: string): void {
  const account = directory.resolve(name);
  const facts = {
    id: String(account.id),
    name: account.name,
    role: roleText(account),
    permissions: [...directory.permissionsOf(account.id)].join(", ") || "none",
    password: account.password === undefined ? "none" : "set",
  };
  writeOutput(helpColumns(Object.entries(facts)));
}

function add(security: SecurityStore, name: string, role = "user"): void {
  security.directory.checkRole(role);
  const { nextId } = security.update((state) => {
    return withEdits(state, [{ kind: "create", profile: { id: state.nextId, name, role, activated: true } }]);
  });
  writeOutput(`added ${name}, with the id ${nextId} and the role ${role}\n`);
}

function remove(security: SecurityStore, name: string): void {
  const { id } = security.directory.resolve(name);
  if (id === ANONYMOUS || id === ROOT) throw fault(`the user \`${name}\` is built in, and cannot be removed`);
  apply(security, { kind: "remove", id }, `removed ${name}`);
}

function setRole(security: SecurityStore, name: string, role: string): void {
  security.directory.checkRole(role);
  apply(
    security,
    { kind: "update", profile: { ...security.directory.resolve(name), role } },
    `${name} has the role ${role}`,
  );
}

async function setPassword(security: SecurityStore, name: string): Promise<void> {
  const { id } = security.directory.resolve(name);
  const typed = await readSecretLine(`new password for ${name}: `);
  if (typed === "") throw fault("the password is empty; give it on standard input");
  apply(security, { kind: "password", id, hash: hashPassword(passwordOfTyped(typed)) }, `${name} has a new password`);
}

function apply(security: SecurityStore, edit: AccountEdit, report: string): void {
  security.update((state) => withEdits(state, [edit]));
  writeOutput(`${report}\n`);
}

function roleText({ role, activated }: Account): string {
  return `${role ?? "no role"}${activated ? "" : " (deactivated)"}`;
}

/** With no output to echo to, a terminal shows nothing of what is typed. */
async function readSecretLine(prompt: string): Promise<string> {
  const terminal = process.stdin.isTTY === true;
  const lines = process.getBuiltinModule("node:readline").createInterface({ input: process.stdin, terminal });
  if (terminal) writeError(prompt);
  const { value = "" } = await lines[Symbol.asyncIterator]().next();
  lines.close();
  if (terminal) writeError("\n");
  return value;
}
