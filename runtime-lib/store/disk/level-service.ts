// What the bridge thread does for the store. It keeps a handle of its own on each database until told to close it.

import { LevelStore } from "./level-store.ts";
import { type LevelAddress, LevelDb } from "./leveldb.ts";
import type { Head } from "./notes.ts";
import { batchOf, type SharedBatch } from "./shared-batch.ts";

const handles = new Map<string, Promise<LevelDb>>();

function handleOn(address: LevelAddress): Promise<LevelDb> {
  if (!handles.has(address.path)) handles.set(address.path, LevelDb.open(address));
  return handles.get(address.path)!;
}

/** Opens and recovers a database that no thread has open. */
export async function open(address: LevelAddress, folderPath: string): Promise<Head> {
  const { level, head } = await LevelStore.openFirst(address, folderPath);
  handles.set(address.path, Promise.resolve(level));
  return head;
}

export async function readPage(address: LevelAddress, id: number): Promise<Uint8Array | undefined> {
  return (await handleOn(address)).readPage(id);
}

export async function write(address: LevelAddress, batch: SharedBatch): Promise<void> {
  await (await handleOn(address)).write(batchOf(batch));
}

export async function close(address: LevelAddress): Promise<void> {
  const handle = handles.get(address.path);
  handles.delete(address.path);
  await (await handle)?.close();
}
