// Users, groups and stored roles as plain data, and the changes that can be made to them.
import { fault } from "../values/error.ts";

export const ANONYMOUS = 0;
export const ROOT = 1;

export interface Profile {
  readonly id: number;
  readonly name: string;
  readonly activated: boolean;
  readonly isGroup?: boolean;
  readonly role?: string | null;
  readonly fullName?: string | null;
  readonly email?: string | null;
  readonly external?: boolean;
  readonly groups?: readonly { readonly id: number; readonly policy: string }[] | null;
}

export interface Account extends Profile {
  /** What `hashPassword` gave. */
  readonly password?: string;
  /** Tokens name the generation that they were made in, so a new one ends them all. */
  readonly generation: number;
}

export interface Accounts {
  /** An id is never given twice, so a removed user's tokens and files pass to nobody. */
  readonly nextId: number;
  readonly accounts: readonly Account[];
  readonly roles: readonly { readonly name: string; readonly permissions: readonly string[] }[];
  /** The tokens that were logged out, until they would have expired. */
  readonly revoked: readonly { readonly nonce: string; readonly expires: number }[];
  /** Whether a server has shown root's first token. */
  readonly welcomed: boolean;
}

export const FIRST_ACCOUNTS: Accounts = {
  nextId: 2,
  accounts: [
    { id: ANONYMOUS, name: "public", activated: true, role: "public", generation: 0 },
    { id: ROOT, name: "root", activated: true, role: "admin", generation: 0 },
  ],
  roles: [],
  revoked: [],
  welcomed: false,
};

export type AccountEdit =
  | { readonly kind: "create" | "update"; readonly profile: Profile }
  | { readonly kind: "remove"; readonly id: number }
  | { readonly kind: "password"; readonly id: number; readonly hash: string }
  /** No permissions remove the stored role. */
  | { readonly kind: "role"; readonly name: string; readonly permissions: readonly string[] | null }
  | { readonly kind: "revoke"; readonly nonce: string; readonly expires: number };

/** Throws if an edit no longer fits, because another has taken its name or removed its user. */
export function withEdits(state: Accounts, edits: readonly AccountEdit[]): Accounts {
  return edits.reduce(withEdit, state);
}

function withEdit(state: Accounts, edit: AccountEdit): Accounts {
  switch (edit.kind) {
    case "create":
      checkName(state, edit.profile);
      return {
        ...state,
        nextId: Math.max(state.nextId, edit.profile.id + 1),
        accounts: [...state.accounts, { ...edit.profile, generation: 0 }],
      };
    case "update":
      checkName(state, edit.profile);
      return replacing(state, edit.profile.id, ({ password, generation }) => [
        { ...edit.profile, password, generation: edit.profile.activated ? generation : generation + 1 },
      ]);
    case "remove":
      return replacing(state, edit.id, () => []);
    case "password":
      return replacing(state, edit.id, (old) => [{ ...old, password: edit.hash, generation: old.generation + 1 }]);
    case "role": {
      const { name, permissions } = edit;
      const others = state.roles.filter((role) => role.name !== name);
      return { ...state, roles: permissions === null ? others : [...others, { name, permissions }] };
    }
    case "revoke": {
      const unexpired = state.revoked.filter(({ expires }) => expires > Date.now());
      return { ...state, revoked: [...unexpired, { nonce: edit.nonce, expires: edit.expires }] };
    }
  }
}

function replacing(state: Accounts, id: number, replace: (old: Account) => Account[]): Accounts {
  if (!state.accounts.some((account) => account.id === id)) throw fault(`there is no user with the id ${id}`);
  return { ...state, accounts: state.accounts.flatMap((account) => (account.id === id ? replace(account) : account)) };
}

function checkName({ accounts }: Accounts, { id, name }: Profile): void {
  if (!/^[^\p{Cc}:]{1,256}$/u.test(name)) {
    throw fault(`${JSON.stringify(name)} is no user name: that has 1 to 256 chars, and no colon or control character`);
  }
  if (accounts.some((other) => other.name === name && other.id !== id)) {
    throw fault(`there is a user \`${name}\` already`);
  }
}
