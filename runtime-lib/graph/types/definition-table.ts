// The definitions as they lie in the node table: number `n` is JSON text in the slot `-n`.

import { ByteWriter } from "../../store/encoding/bytes.ts";
import type { NodeTable } from "../../store/node-table.ts";
import { Form, LAST_DEFINITION, readSlot, writeHeader } from "../../store/slots.ts";
import type { Definition } from "./definitions.ts";

export function readDefinition(table: NodeTable, id: number): Definition | undefined {
  return table.slots.find(-id) ? JSON.parse(textAtFinger(table)) : undefined;
}

/** The text of every definition, by number. */
export function readDefinitionTexts(table: NodeTable): Map<number, string> {
  const { slots } = table;
  const texts = new Map<number, string>();
  for (let key = 0; slots.floor(key, false) && (slots.key as number) >= LAST_DEFINITION; ) {
    key = slots.key as number;
    texts.set(-key, textAtFinger(table));
  }
  return texts;
}

export function readDefinitions(table: NodeTable): Map<number, Definition> {
  return new Map([...readDefinitionTexts(table)].map(([id, text]) => [id, JSON.parse(text)]));
}

export function writeDefinition(table: NodeTable, id: number, text: string): void {
  const out = new ByteWriter();
  writeHeader(out, Form.record, 0);
  out.text(text);
  table.slots.put(-id, out);
}

function textAtFinger({ slots, pager }: NodeTable): string {
  return readSlot(pager, slots.leaf.entryAt(slots.index)).record!.text();
}
