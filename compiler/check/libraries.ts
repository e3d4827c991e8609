import { isBuiltin, type ModuleMember, type ModuleSymbol, membersOf } from "../names/symbols.ts";
import type { Type } from "../names/types.ts";
import type { World } from "../names/world.ts";

/** The built-in modules that a project names, and those whose objects it can come to hold through them. */
export function librariesNeeded(world: World, usesGraph: boolean): ModuleSymbol[] {
  // An `any` in the graph can hold a `util` object that an earlier version of the program put there.
  const always = usesGraph ? ["core", "util"] : ["core"];
  const needed = new Set([
    ...world.modules.filter((each) => each.origin === "builtin" && always.includes(each.name)),
    ...[...world.builtinsNamed].map(({ module }) => module),
  ]);
  const visit = (type: Type | undefined): void => {
    if (type?.symbol && isBuiltin(type.symbol)) needed.add(type.symbol.module);
    type?.args.forEach(visit);
  };
  for (const module of needed) membersOf(module).flatMap(typesIn).forEach(visit);
  return world.modules.filter((module) => needed.has(module));
}

function typesIn(member: ModuleMember): (Type | undefined)[] {
  if (member.kind === "variable") return [member.type];
  if (member.kind === "function") return [member.result, ...member.parameters.map(({ type }) => type)];
  return [member.parent, ...[...member.fields, ...member.statics, ...member.methods].flatMap(typesIn)];
}
