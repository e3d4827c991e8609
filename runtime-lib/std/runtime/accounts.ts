// What `User`, `Identity` and their kin share: the users as the running entry point sees them, and logging in.
import { settings } from "../../host/settings.ts";
import { type Account, type AccountEdit, ANONYMOUS, type Profile, withEdits } from "../../security/accounts.ts";
import { Directory } from "../../security/directory.ts";
import { hashPassword, passwordMatches } from "../../security/passwords.ts";
import { currentVisit, LoginRefused, type Visit } from "../../security/visit.ts";
import { currentEntry } from "../../tasks/entry.ts";
import { builtin } from "../../types/builtin.ts";
import { GclArray } from "../../values/array.ts";
import { fault } from "../../values/error.ts";

export function currentDirectory(): Directory {
  const { host, edits } = currentEntry();
  const { directory, program } = host.security;
  return edits.accounts.length === 0 ? directory : new Directory(program, withEdits(directory.state, edits.accounts));
}

/** Throws at once if the edit does not fit. */
export function editAccounts(edit: AccountEdit): void {
  withEdits(currentDirectory().state, [edit]);
  currentEntry().effects.accounts.push(edit);
}

export function currentAccount(): Account {
  return currentDirectory().resolveId(settings.userId);
}

export function currentPermissions(): GclArray<string> {
  return GclArray.from(currentDirectory().permissionsOf(settings.userId), builtin.String);
}

export function hasPermission(name: string): boolean {
  return currentDirectory().permissionsOf(settings.userId).has(name);
}

/** Gives the id, or null if another has the name. */
export function saveProfile(profile: Profile): number | null {
  const directory = currentDirectory();
  const isNew = profile.id <= 0;
  if (typeof profile.role === "string") directory.checkRole(profile.role);
  if (directory.state.accounts.some(({ id, name }) => name === profile.name && (isNew || id !== profile.id)))
    return null;
  const id = isNew ? currentEntry().host.ask("reserveUserId") : profile.id;
  editAccounts({ kind: isNew ? "create" : "update", profile: { ...profile, id } });
  return id;
}

export function setPassword(name: string, password: string): boolean {
  const user = currentDirectory().userNamed(name);
  if (user !== undefined) editAccounts({ kind: "password", id: user.id, hash: hashPassword(password) });
  return user !== undefined;
}

export function logIn(name: string, password: string, usesCookie: boolean): string {
  const visit = requireVisit();
  const user = currentDirectory().userNamed(name);
  const matches = passwordMatches(password, user?.password);
  if (!matches || !user?.activated || user.id === ANONYMOUS) throw new LoginRefused("wrong name or password");
  return admit(visit, user, usesCookie);
}

export function renewLogin(usesCookie: boolean): string {
  const visit = requireVisit();
  if (settings.userId === ANONYMOUS) throw new LoginRefused("there is no login to renew");
  return admit(visit, currentAccount(), usesCookie);
}

export function logOut(): void {
  const visit = requireVisit();
  if (visit.claims !== undefined)
    editAccounts({ kind: "revoke", nonce: visit.claims.nonce, expires: visit.claims.expires });
  visit.cookie = "";
}

export function tokenFor({ id, generation }: Account, validityMs: number | undefined): string {
  const { host } = currentEntry();
  return host.ask("issueToken", id, generation, validityMs ?? host.options.validityMs);
}

function admit(visit: Visit, user: Account, usesCookie: boolean): string {
  const token = tokenFor(user, undefined);
  if (usesCookie) visit.cookie = token;
  return token;
}

function requireVisit(): Visit {
  const visit = currentVisit();
  if (visit === undefined) throw fault("logging in and out works only in an HTTP request");
  return visit;
}
