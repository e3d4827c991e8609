// Checks a graph against the program that has opened it.
//
// Most changes are settled by the definitions alone. One that would be refused sends us through the data, to see
// whether any value is really affected; if none is, the definition is amended, so that the search is made only once.

import type { NodeTable } from "../../store/node-table.ts";
import { readSlot, recordOf } from "../../store/slots.ts";
import { leavesOf } from "../../store/tree/walk.ts";
import type { Program } from "../../types/program.ts";
import type { NodeKind } from "../codec/node-kind.ts";
import { GraphFailure } from "../failure.ts";
import { NO_FINDINGS, Reach, storedVariables } from "../reach.ts";
import { variablesOf } from "../variables.ts";
import type { View } from "../view.ts";
import { isGone, type Objections, objectionsTo } from "./changes.ts";
import { readDefinitions, writeDefinition } from "./definition-table.ts";
import { type Definition, findDef } from "./definitions.ts";

/** Must be the first thing that a transaction does, while no other runs. Throws, having written nothing, on a misfit. */
export function reconcileTypes(view: View): void {
  const { program, table } = view;
  const definitions = readDefinitions(table);
  const variables = new Map(variablesOf(program).map(({ name, type }) => [name, type]));
  const doubts = new Map<number, Objections>();
  const reordered = new Set<string>();
  for (const [id, definition] of definitions) {
    if (definition.retired) continue;
    const objections = objectionsTo(definition, program, variables);
    if (objections.toAnyUse || objections.toNulls) doubts.set(id, objections);
    if (definition.kind === "keys" && !keepsOrder(program, definition.name, definition.entries)) {
      doubts.set(id, {});
      reordered.add(definition.name);
    }
  }
  if (doubts.size === 0) return;
  const unsorted = searchForMisfits(view, definitions, doubts, reordered);
  for (const [id, objections] of doubts) {
    writeDefinition(table, id, JSON.stringify(amended(definitions.get(id)!, objections)));
  }
  for (const id of unsorted) sortAgain(view, id);
}

function keepsOrder(program: Program, enumName: string, stored: readonly string[]): boolean {
  const entries = findDef(program, enumName)?.entries ?? [];
  return stored.every((name, i) => entries[i]?.name === name);
}

/** Gives the indexes that have entries of a `reordered` enum in their keys. */
function searchForMisfits(
  { table, program, location }: View,
  definitions: ReadonlyMap<number, Definition>,
  doubts: ReadonlyMap<number, Objections>,
  reordered: ReadonlySet<string>,
): Set<number> {
  const misfits = new Set<string | undefined>();
  const unsorted = new Set<number>();
  const reach = new Reach(table, definitions, {
    ...NO_FINDINGS,
    definition: (id) => misfits.add(doubts.get(id)?.toAnyUse),
    nullField: (id, field) => misfits.add(doubts.get(id)?.toNulls?.get(field)),
    keyEntry(node, enumName, name) {
      if (!reordered.has(enumName)) return;
      unsorted.add(node);
      if (!findDef(program, enumName)?.entry(name)) misfits.add(isGone(`the enum entry \`${enumName}::${name}\``));
    },
  });
  for (const _ of reach.search()) misfits.delete(undefined);
  if (misfits.size === 0) return unsorted;
  throw new GraphFailure(
    `the program does not fit the graph in ${location}, which has been left as it is:\n  ${[...misfits].join("\n  ")}\n` +
      undeclaredHint(table, definitions, program) +
      "To start with an empty graph instead, choose another folder with --data",
  );
}

/** The values in the way may be those of a variable that the user has removed, and takes for gone. */
function undeclaredHint(table: NodeTable, definitions: ReadonlyMap<number, Definition>, program: Program): string {
  const declared = new Set(variablesOf(program).map(({ name }) => name));
  const names = [...storedVariables(table, definitions).values()].filter((name) => !declared.has(name));
  if (names.length === 0) return "";
  return `The graph keeps variables that the program does not declare (${names.sort().join(", ")}); \`defrag --force\` deletes them.\n`;
}

function amended(definition: Definition, { toNulls }: Objections): Definition {
  if (definition.kind !== "object" || toNulls === undefined) return { ...definition, retired: true };
  const fields = definition.fields.map((field, i) => {
    const { nullable: _, ...type } = field.type;
    return toNulls.has(i) ? { ...field, type } : field;
  });
  return { ...definition, fields };
}

/** Builds an index anew, with the keys that its entries have in the program's order. */
function sortAgain(view: View, id: number): void {
  const { table, contents } = view;
  table.slots.find(id);
  const slot = readSlot(table.pager, table.slots.leaf.entryAt(table.slots.index));
  if (slot.record !== null) return;
  const kind: NodeKind = view.catalog.nodeKind(slot.tag);
  contents.guarded(() => {
    table.collection(id)!.clear();
    for (const leaf of leavesOf(table.pager, slot.root)) {
      if (table.needsRelief) table.relieve();
      for (let i = 0; i < leaf.size; i++) {
        const key = kind.keyToStore(kind.valueOfKey(leaf.keys.at(i)));
        const entry = leaf.entryAt(i);
        table.collection(id)!.put(key, typeof entry === "number" ? entry : recordOf(table.pager, entry));
      }
    }
  });
}
