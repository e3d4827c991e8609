import * as runtime from "../../declared/runtime.gen.ts";
import type { Profile } from "../../security/accounts.ts";
import type { Type } from "../../types/type.ts";
import { GclArray } from "../../values/array.ts";
import { isNull } from "../../values/error.ts";
import type { int } from "../../values/int.ts";
import { currentDirectory, saveProfile } from "./accounts.ts";
import { SecurityEntityBase } from "./entity.gen.ts";
import type { UserGroupPolicy } from "./user.gen.ts";
import type { User } from "./user.ts";

export abstract class SecurityEntity extends SecurityEntityBase {
  static all(): GclArray<SecurityEntity> {
    return GclArray.from(currentDirectory().state.accounts.map(entityOf), runtime.SecurityEntity);
  }

  static set(entity: SecurityEntity): int | null {
    return saveProfile(profileOf(entity));
  }
}

export function entityOf({
  id,
  name,
  activated,
  isGroup,
  role,
  fullName,
  email,
  external,
  groups,
}: Profile): SecurityEntity {
  if (isGroup) return make(runtime.UserGroup, { id, name, activated });
  const policies = groups?.map(({ id, policy }) =>
    make(runtime.UserGroupPolicy, { group_id: id, type: runtime.UserGroupPolicyType.def.entry(policy) }),
  );
  const details = {
    role,
    full_name: fullName,
    email,
    external,
    groups: policies && GclArray.from(policies, runtime.UserGroupPolicy),
  };
  return make(runtime.User, { id, name, activated, ...details });
}

function profileOf(entity: SecurityEntity): Profile {
  const common = { id: Number(entity.id), name: entity.name ?? isNull("name"), activated: entity.activated === true };
  if (!entity.$type.def.extends(runtime.User.def)) return { ...common, isGroup: true };
  const { role, full_name, email, external, groups } = entity as User;
  const policies = groups?.elements.map(({ group_id, type }: UserGroupPolicy) => ({
    id: Number(group_id),
    policy: type.name,
  }));
  return { ...common, role, fullName: full_name, email, external: external === true, groups: policies };
}

/** The classes of the children import this file, so they are reached through their types. */
function make<T>(type: Type, fields: object): T {
  return new (type.def.implementation as new (fields: object) => T)(fields);
}
