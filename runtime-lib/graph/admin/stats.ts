// Counts what a graph holds.

import { inTurns, type Progress, SILENT, withSnapshot } from "../../store/admin/reading.ts";
import type { Database } from "../../store/database.ts";
import { readSlot } from "../../store/slots.ts";
import { leavesOf } from "../../store/tree/walk.ts";
import { readDefinitions } from "../types/definition-table.ts";
import { typeText } from "../types/definitions.ts";

export interface NodeCount {
  nodes: number;
  /** Of collections; a `node` has none. */
  entries: number;
}

export interface GraphStats {
  readonly commits: number;
  /** The type of each stored module variable, by `module::name`. */
  readonly variables: ReadonlyMap<string, string>;
  /** By the type that they were created with. Nodes that nothing reaches are counted too. */
  readonly nodes: ReadonlyMap<string, NodeCount>;
}

export function statsOf(database: Database, progress: Progress = SILENT): Promise<GraphStats> {
  return withSnapshot(database, async (table, { root, version }) => {
    const variables = new Map<string, string>();
    const nodes = new Map<string, NodeCount>();
    const counts = new Map<number, NodeCount>();
    const definitions = readDefinitions(table);
    for (const [id, definition] of definitions) {
      if (definition.kind !== "container") continue;
      const name = typeText(definition.type);
      if (!nodes.has(name)) nodes.set(name, { nodes: 0, entries: 0 });
      counts.set(id, nodes.get(name)!);
    }
    function* countSlots(): Iterable<number> {
      for (const leaf of leavesOf(table.pager, root)) {
        for (let i = 0; i < leaf.size; i++) {
          const slot = readSlot(table.pager, leaf.entryAt(i));
          const count = counts.get(slot.tag);
          const definition = definitions.get(slot.tag);
          if (definition?.kind === "variable") variables.set(definition.name, typeText(definition.type));
          if (count === undefined) continue;
          count.nodes++;
          if (slot.record === null) count.entries += slot.size;
        }
        yield leaf.size;
      }
    }
    await inTurns(countSlots(), (done) => progress("counting nodes", done, table.slots.size));
    return { commits: version, variables, nodes: new Map([...nodes].filter(([, count]) => count.nodes > 0)) };
  });
}
