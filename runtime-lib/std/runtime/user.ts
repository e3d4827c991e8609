import * as runtime from "../../declared/runtime.gen.ts";
import { settings } from "../../host/settings.ts";
import type { Account } from "../../security/accounts.ts";
import { passwordMatches, passwordOfTyped } from "../../security/passwords.ts";
import { builtin } from "../../types/builtin.ts";
import { GclArray } from "../../values/array.ts";
import { asString } from "../../values/cast.ts";
import { fault, isNull } from "../../values/error.ts";
import type { int } from "../../values/int.ts";
import type { Duration } from "../../values/time.ts";
import {
  currentAccount,
  currentDirectory,
  currentPermissions,
  editAccounts,
  hasPermission,
  logIn,
  logOut,
  renewLogin,
  saveProfile,
  setPassword,
  tokenFor,
} from "./accounts.ts";
import { entityOf } from "./entity.ts";
import { IdentityBase, UserBase, UserRoleBase } from "./user.gen.ts";

export class User extends UserBase {
  static current(): int {
    return settings.userId;
  }

  static me(): User {
    return userOf(currentAccount())!;
  }

  static get(id: int): User | null {
    return userOf(currentDirectory().user(Number(id)));
  }

  static getByName(name: string): User | null {
    return userOf(currentDirectory().userNamed(name));
  }

  static permissions(): GclArray<string> {
    return currentPermissions();
  }

  static hasPermission(name: string): boolean {
    return hasPermission(name);
  }

  static setPassword(name: string, pass: string): boolean {
    return setPassword(name, pass);
  }

  static checkPassword(name: string, pass: string): boolean {
    return passwordMatches(pass, currentDirectory().userNamed(name)?.password);
  }

  static login(credentials: string, usesCookie: boolean): string {
    const [name, ...pass] = Buffer.from(credentials, "base64").toString().split(":");
    return logIn(name, pass.join(":"), usesCookie);
  }

  static renew(usesCookie: boolean): string {
    return renewLogin(usesCookie);
  }

  static logout(): void {
    logOut();
  }
}

export class UserRole extends UserRoleBase {
  static all(): GclArray<UserRole> {
    const roles = Array.from(currentDirectory().roles, ([name, permissions]) => {
      return new UserRole({ name, permissions: GclArray.from(permissions, builtin.String) });
    });
    return GclArray.from(roles, runtime.UserRole);
  }

  static set(role: UserRole): void {
    const permissions = (role.permissions ?? isNull("permissions")).elements.map(
      (each) => asString(each) ?? isNull("permission"),
    );
    editAccounts({ kind: "role", name: role.name ?? isNull("name"), permissions });
  }

  static remove(name: string): void {
    editAccounts({ kind: "role", name, permissions: null });
  }
}

export class Identity extends IdentityBase {
  static current(): Identity {
    return identityOf(currentAccount())!;
  }

  static current_id(): int {
    return settings.userId;
  }

  static get_by_id(id: int): Identity | null {
    return identityOf(currentDirectory().user(Number(id)));
  }

  static get_by_name(name: string): Identity | null {
    return identityOf(currentDirectory().userNamed(name));
  }

  static all(): GclArray<Identity> {
    return GclArray.from(
      currentDirectory().users.map((user) => identityOf(user)!),
      runtime.Identity,
    );
  }

  static create(name: string, role: string): Identity {
    const id = saveProfile({ id: 0, name, role, activated: true });
    if (id === null) throw fault(`there is a user \`${name}\` already`);
    return new Identity({ id, name, role });
  }

  static set_role(name: string, role: string): boolean {
    const directory = currentDirectory();
    const user = directory.userNamed(name);
    directory.checkRole(role);
    if (user !== undefined) editAccounts({ kind: "update", profile: { ...user, role } });
    return user !== undefined;
  }

  static set_password(name: string, typed: string): boolean {
    return setPassword(name, passwordOfTyped(typed));
  }

  static permissions(): GclArray<string> {
    return currentPermissions();
  }

  static has_permission(name: string): boolean {
    return hasPermission(name);
  }

  static token(id: int, ttl: Duration | null): string {
    return tokenFor(currentDirectory().resolveId(Number(id)), ttl ? Number(ttl.us) / 1000 : undefined);
  }

  static login(name: string, typed: string): string {
    return logIn(name, passwordOfTyped(typed), true);
  }

  static logout(): void {
    logOut();
  }
}

function userOf(account: Account | undefined): User | null {
  return account ? (entityOf(account) as User) : null;
}

function identityOf(account: Account | undefined): Identity | null {
  return account ? new Identity({ id: account.id, name: account.name, role: account.role ?? "" }) : null;
}
