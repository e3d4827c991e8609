// Reads every page and value of a graph, and names what is damaged.

import { TreeCheck } from "../../store/admin/check-tree.ts";
import { inTurns, type Progress, SILENT } from "../../store/admin/reading.ts";
import type { Database } from "../../store/database.ts";
import type { Snapshot } from "../../store/disk/snapshot.ts";
import { StoreError } from "../../store/errors.ts";
import { NodeTable } from "../../store/node-table.ts";
import { isDefinition, readSlot, type Slot } from "../../store/slots.ts";
import type { Entry } from "../../store/tree/records.ts";
import { MalformedValue } from "../codec/scan.ts";
import { NO_FINDINGS, SlotScanner } from "../reach.ts";
import { readDefinitions } from "../types/definition-table.ts";
import { type Definition, typeText } from "../types/definitions.ts";

const TABLE_SUBJECT = "the table of nodes";

export interface Verdict {
  readonly pages: number;
  readonly nodes: number;
  readonly problems: readonly string[];
}

export async function verify(database: Database, progress: Progress = SILENT): Promise<Verdict> {
  const snapshot = database.begin();
  try {
    const verifier = new Verifier(new NodeTable(database.store, database.ids, 0));
    await inTurns(verifier.run(snapshot), () => progress("checking pages", verifier.pages, database.head.livePages));
    return verifier;
  } finally {
    await database.abort(snapshot, false);
  }
}

class Verifier implements Verdict {
  nodes = 0;
  readonly problems: string[] = [];
  private subject = "";
  private readonly trees: TreeCheck;
  /** Null if they cannot be read, in which case values cannot be checked. */
  private definitions: Map<number, Definition> | null = null;

  constructor(private readonly table: NodeTable) {
    this.trees = new TreeCheck(table.pager, (problem) => this.problems.push(`${this.subject}: ${problem}`));
  }

  get pages(): number {
    return this.trees.pages;
  }

  *run(snapshot: Snapshot): Iterable<number> {
    try {
      this.table.begin(snapshot);
      this.definitions = readDefinitions(this.table);
    } catch (error) {
      // The walk below comes to the same page, and names it.
      if (!(error instanceof StoreError)) throw error;
    }
    const scanner = this.definitions && new SlotScanner(this.table, this.definitions, NO_FINDINGS);
    this.subject = TABLE_SUBJECT;
    for (const leaf of this.trees.leaves(snapshot.root)) {
      for (let i = 0; i < leaf.size; i++) {
        const id = leaf.keys.at(i) as number;
        if (id > 0) this.nodes++;
        if (!isDefinition(id)) yield* this.checkSlot(id, leaf.entryAt(i), scanner);
      }
      this.subject = TABLE_SUBJECT;
    }
  }

  private *checkSlot(id: number, entry: Entry, scanner: SlotScanner | null): Iterable<number> {
    const known = this.problems.length;
    this.subject = id > 0 ? `node ${id}` : "a module variable";
    try {
      const slot = readSlot(this.table.pager, entry);
      this.subject = this.describe(id, slot);
      if (slot.record === null) {
        for (const leaf of this.trees.leaves(slot.root, { size: slot.size })) yield leaf.size;
      }
      if (this.problems.length === known) yield* scanner?.scan(id, entry) ?? [1];
    } catch (error) {
      if (!(error instanceof StoreError || error instanceof MalformedValue)) throw error;
      this.problems.push(`${this.subject}: ${(error as StoreError).detail ?? error.message}`);
    }
  }

  private describe(id: number, { tag }: Slot): string {
    const definition = this.definitions?.get(tag);
    if (definition?.kind === "variable") return `the module variable ${definition.name}`;
    return definition?.kind === "container" ? `node ${id}, a ${typeText(definition.type)}` : this.subject;
  }
}
