// Who the users are and what they may do, given the stored accounts and the roles that a program declares.
import type { Program } from "../types/program.ts";
import { fault } from "../values/error.ts";
import type { Account, Accounts } from "./accounts.ts";

const BUILT_IN_ROLES = [
  ["public", "public"],
  ["user", "public", "api", "files"],
  ["admin", "public", "api", "files", "admin", "debug"],
];

const NO_PERMISSIONS: ReadonlySet<string> = new Set();

export class Directory {
  /** The permissions of each role. */
  readonly roles = new Map<string, ReadonlySet<string>>();
  private readonly byId: ReadonlyMap<number, Account>;
  private readonly revoked: ReadonlySet<string>;

  constructor(
    program: Program,
    readonly state: Accounts,
  ) {
    for (const [name, ...permissions] of [...BUILT_IN_ROLES, ...program.pragmas("role")]) {
      this.roles.set(name, new Set([...(this.roles.get(name) ?? []), ...permissions]));
    }
    for (const { name, permissions } of state.roles) this.roles.set(name, new Set(permissions));
    this.byId = new Map(state.accounts.map((account) => [account.id, account]));
    this.revoked = new Set(state.revoked.map(({ nonce }) => nonce));
  }

  get users(): Account[] {
    return this.state.accounts.filter(({ isGroup }) => !isGroup);
  }

  user(id: number): Account | undefined {
    const account = this.byId.get(id);
    return account?.isGroup ? undefined : account;
  }

  userNamed(name: string): Account | undefined {
    return this.users.find((user) => user.name === name);
  }

  /** The user that a command line means, by name or else by id. */
  resolve(nameOrId: string): Account {
    const user = this.userNamed(nameOrId) ?? (/^\d+$/.test(nameOrId) ? this.user(Number(nameOrId)) : undefined);
    if (user === undefined) throw fault(`there is no user \`${nameOrId}\`; \`user list\` shows the users`);
    return user;
  }

  resolveId(id: number): Account {
    const user = this.user(id);
    if (user === undefined) throw fault(`there is no user with the id ${id}`);
    return user;
  }

  permissionsOf(id: number): ReadonlySet<string> {
    const user = this.user(id);
    return (user?.activated && this.roles.get(user.role ?? "")) || NO_PERMISSIONS;
  }

  checkRole(role: string): void {
    if (this.roles.has(role)) return;
    throw fault(`there is no role \`${role}\`; the roles are ${[...this.roles.keys()].join(", ")}`);
  }

  isRevoked(nonce: string): boolean {
    return this.revoked.has(nonce);
  }
}
