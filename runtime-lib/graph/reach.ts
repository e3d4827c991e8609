// Finds all that the module variables lead to, from the stored bytes alone.

import type { NodeTable } from "../store/node-table.ts";
import { LAST_DEFINITION, readSlot, recordOf } from "../store/slots.ts";
import type { Leaf } from "../store/tree/pages.ts";
import type { Entry } from "../store/tree/records.ts";
import { leavesOf } from "../store/tree/walk.ts";
import { anything } from "../types/type.ts";
import { MixedKeyReader } from "./codec/mixed-keys.ts";
import { isNodeName, keyFormOf } from "./codec/node-kind.ts";
import { type Findings, MalformedValue, Scanner } from "./codec/scan.ts";
import { Tag } from "./codec/tags.ts";
import type { Definition } from "./types/definitions.ts";

export interface SlotFindings extends Findings {
  /** An enum entry in a key of the index `node`. */
  keyEntry(node: number, enumName: string, name: string): void;
}

export const NO_FINDINGS: SlotFindings = { node() {}, definition() {}, nullField() {}, keyEntry() {} };

/** Reports what one slot and its collection refer to. It yields the amount of work done, so that it can be paused. */
export class SlotScanner {
  private readonly values: Scanner;

  constructor(
    private readonly table: NodeTable,
    definitions: ReadonlyMap<number, Definition>,
    private readonly findings: SlotFindings,
  ) {
    this.values = new Scanner(definitions, findings);
  }

  *scan(id: number, entry: Entry): Iterable<number> {
    const slot = readSlot(this.table.pager, entry);
    if (slot.record !== null) {
      // A variable that is null may change to any type.
      if (id > 0 || slot.record.bytes[slot.record.start] !== Tag.null) this.values.use(slot.tag);
      this.values.value(slot.record);
      yield 1;
      return;
    }
    const definition = this.values.use(slot.tag);
    if (definition.kind !== "container") throw new MalformedValue(`definition ${slot.tag} is not that of a node`);
    const args = definition.type.args ?? [];
    const keyForm = args.length === 2 ? keyFormOf(args[0]) : "int";
    const holdsNodes = isNodeName(args.at(-1)!.name);
    for (const leaf of leavesOf(this.table.pager, slot.root)) {
      if (keyForm === "node" || keyForm === "mixed") this.scanKeys(id, leaf);
      this.scanValues(leaf, holdsNodes);
      yield leaf.size;
    }
  }

  private scanKeys(id: number, leaf: Leaf): void {
    const references = {
      entry: (enumName: string, name: string) => this.findings.keyEntry(id, enumName, name),
      node: (node: number | bigint) => this.findings.node(Number(node)),
    };
    for (let i = 0; i < leaf.size; i++) {
      const key = leaf.keys.at(i);
      if (typeof key === "string") new MixedKeyReader(key, references).value(anything);
      else references.node(key);
    }
  }

  private scanValues(leaf: Leaf, holdsNodes: boolean): void {
    for (let i = 0; i < leaf.size; i++) {
      const entry = leaf.entryAt(i);
      if (typeof entry !== "number") this.values.value(recordOf(this.table.pager, entry));
      else if (holdsNodes) this.findings.node(entry);
    }
  }
}

/** A set of node ids, at a bit each. */
export class IdSet {
  private readonly bits: Uint8Array;

  constructor(readonly limit: number) {
    this.bits = new Uint8Array(Math.ceil(limit / 8));
  }

  has(id: number): boolean {
    return (this.bits[Math.floor(id / 8)] & (1 << (id & 7))) !== 0;
  }

  add(id: number): void {
    this.bits[Math.floor(id / 8)] |= 1 << (id & 7);
  }
}

/** More nodes than this wait as bits instead of in a list. */
const LONGEST_QUEUE = 1 << 20;

/** A search of the graph, in a transaction that has changed no collection. It takes two bits of memory for each node. */
export class Reach {
  readonly reached: IdSet;
  private readonly scanned: IdSet;
  private readonly queue: number[] = [];
  private hasOverflowed = false;
  private readonly scanner: SlotScanner;

  constructor(
    private readonly table: NodeTable,
    definitions: ReadonlyMap<number, Definition>,
    findings: SlotFindings = NO_FINDINGS,
  ) {
    this.reached = new IdSet(table.pager.ids.next("node"));
    this.scanned = new IdSet(this.reached.limit);
    this.scanner = new SlotScanner(table, definitions, { ...findings, node: (id) => this.add(id) });
  }

  add(id: number): void {
    if (id < 1 || id >= this.reached.limit || this.reached.has(id)) return;
    this.reached.add(id);
    if (this.queue.length < LONGEST_QUEUE) this.queue.push(id);
    else this.hasOverflowed = true;
  }

  /** Searches from the module variables, and from what was added. Yields the amount of work done. */
  *search(): Iterable<number> {
    for (const id of variableSlots(this.table)) yield* this.scan(id);
    yield* this.drain();
    while (this.hasOverflowed) {
      this.hasOverflowed = false;
      for (let id = 1; id < this.reached.limit; id++) {
        if (!this.reached.has(id) || this.scanned.has(id)) continue;
        this.queue.push(id);
        yield* this.drain();
      }
    }
  }

  private *drain(): Iterable<number> {
    for (let id = this.queue.pop(); id !== undefined; id = this.queue.pop()) {
      this.scanned.add(id);
      yield* this.scan(id);
    }
  }

  private scan(id: number): Iterable<number> {
    const { table } = this;
    if (table.needsRelief) table.relieve();
    return table.slots.find(id) ? this.scanner.scan(id, table.slots.leaf.entryAt(table.slots.index)) : [];
  }
}

function variableSlots({ slots }: NodeTable): number[] {
  const ids: number[] = [];
  while (slots.floor(ids.at(-1) ?? LAST_DEFINITION, false)) ids.push(slots.key as number);
  return ids;
}

/** The name of each module variable that has a slot, by the slot's id. */
export function storedVariables(table: NodeTable, definitions: ReadonlyMap<number, Definition>): Map<number, string> {
  const { slots, pager } = table;
  const names = new Map<number, string>();
  for (const id of variableSlots(table)) {
    slots.find(id);
    const definition = definitions.get(readSlot(pager, slots.leaf.entryAt(slots.index)).tag);
    if (definition?.kind === "variable") names.set(id, definition.name);
  }
  return names;
}
