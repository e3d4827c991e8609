// Makes a data folder from a backup. All of it is read and checked before anything that exists is touched.

import { DataFolder, GRAPH_FOLDER, reasonOf } from "../disk/folder.ts";
import { LevelStore } from "../disk/level-store.ts";
import { encodeHead, HEAD_NOTE } from "../disk/notes.ts";
import { emptyBatch } from "../disk/page-store.ts";
import { StoreError } from "../errors.ts";
import { syncFolder } from "./backup.ts";
import { BackupReader } from "./backup-file.ts";
import { type Progress, SILENT } from "./reading.ts";

const BATCH_BYTES = 3 << 20;
const STAGING = `${GRAPH_FOLDER}.restoring`;
const REPLACED = `${GRAPH_FOLDER}.replaced`;

/** Unless `mayReplace`, the folder must be absent or empty. */
export async function restore(
  file: string,
  folder: DataFolder,
  mayReplace: boolean,
  progress: Progress = SILENT,
): Promise<void> {
  const fs = process.getBuiltinModule("node:fs");
  folder.refuseForeign();
  const existed = fs.existsSync(folder.path);
  if (existed && !mayReplace && fs.readdirSync(folder.path).some((name) => name !== STAGING)) {
    throw new StoreError(
      "unwritable",
      `${folder.location} is not empty; restore into another folder with --data, or replace its graph with --force`,
    );
  }
  const old = await lock(folder);
  const staging = new DataFolder(`${folder.path}/${STAGING}`, folder.location);
  try {
    try {
      fs.rmSync(staging.path, { recursive: true, force: true });
      await unpack(file, staging, progress);
    } finally {
      await old?.close();
    }
    moveIn(staging, folder);
  } finally {
    fs.rmSync(staging.path, { recursive: true, force: true });
    if (!existed && fs.existsSync(folder.path) && fs.readdirSync(folder.path).length === 0) fs.rmdirSync(folder.path);
  }
}

/** Keeps other processes from using the graph that is to be replaced. One that is damaged cannot be in use. */
async function lock(folder: DataFolder): Promise<LevelStore | null> {
  try {
    return folder.holdsGraph() ? (await LevelStore.open(folder, 0)).store : null;
  } catch (error) {
    if (error instanceof StoreError && error.code === "damaged") return null;
    throw error;
  }
}

async function unpack(file: string, staging: DataFolder, progress: Progress): Promise<void> {
  const { promises: fs } = process.getBuiltinModule("node:fs");
  const handle = await fs.open(file).catch((error) => {
    throw new StoreError("foreign", `cannot read ${file}: ${reasonOf(error)}`);
  });
  let store: LevelStore | undefined;
  try {
    const status = await handle.stat();
    const reader = new BackupReader(handle, status.isFile() ? status.size : 0, file);
    await reader.start();
    ({ store } = await LevelStore.open(staging, 0));
    await copyFrames(reader, store, staging, progress);
  } finally {
    await store?.close();
    await handle.close();
  }
}

async function copyFrames(
  reader: BackupReader,
  store: LevelStore,
  staging: DataFolder,
  progress: Progress,
): Promise<void> {
  let batch = emptyBatch();
  let batchStart = 0;
  for (;;) {
    const frame = await reader.next();
    if (frame.kind === "head") {
      batch.notes.set(HEAD_NOTE, encodeHead(frame.head));
      await store.write(batch);
      store.committed(frame.head.version);
      return;
    }
    if (frame.kind === "file") writePrivately(`${staging.path}/${frame.path}`, frame.bytes);
    else batch.pages.set(frame.id, frame.bytes);
    if (reader.position - batchStart < BATCH_BYTES) continue;
    await store.write(batch);
    batch = emptyBatch();
    batchStart = reader.position;
    progress("restoring", reader.position, reader.size);
  }
}

function writePrivately(path: string, bytes: Uint8Array): void {
  const fs = process.getBuiltinModule("node:fs");
  fs.mkdirSync(process.getBuiltinModule("node:path").dirname(path), { recursive: true, mode: 0o700 });
  fs.writeFileSync(path, bytes, { mode: 0o600, flush: true });
}

/** Each thing that is replaced is first moved aside, and deleted only when all the new ones are in place. */
function moveIn(staging: DataFolder, folder: DataFolder): void {
  const fs = process.getBuiltinModule("node:fs");
  const replaced = fs.mkdtempSync(`${folder.path}/${REPLACED}-`);
  for (const name of fs.readdirSync(staging.path)) {
    if (fs.existsSync(`${folder.path}/${name}`)) fs.renameSync(`${folder.path}/${name}`, `${replaced}/${name}`);
    fs.renameSync(`${staging.path}/${name}`, `${folder.path}/${name}`);
  }
  syncFolder(folder.path);
  fs.rmSync(replaced, { recursive: true });
}
