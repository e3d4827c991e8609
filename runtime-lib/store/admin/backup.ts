// Copies one snapshot, and the other files of the data folder, into a backup file.

import type { Database } from "../database.ts";
import { type DataFolder, GRAPH_FOLDER, reasonOf } from "../disk/folder.ts";
import { StoreError } from "../errors.ts";
import { readSlot } from "../slots.ts";
import type { Root } from "../tree/diff.ts";
import type { Pager } from "../tree/pager.ts";
import { Leaf, UNWRITTEN } from "../tree/pages.ts";
import { pagesOf } from "../tree/walk.ts";
import { Turns } from "../turns.ts";
import { BackupWriter } from "./backup-file.ts";
import { type Progress, SILENT, withSnapshot } from "./reading.ts";

export const BACKUP_FOLDER = "backup";
export const BACKUP_EXTENSION = ".gclc-backup";

/** A new name in the folder `backup`. Later names sort after earlier ones. */
export function defaultBackupFile(): string {
  return `${BACKUP_FOLDER}/${new Date().toISOString().replaceAll(":", "-")}${BACKUP_EXTENSION}`;
}

/** Gives the size of the file. That appears only once it is complete and on disk, and never replaces another. */
export async function backUp(
  database: Database,
  folder: DataFolder,
  file: string,
  progress: Progress = SILENT,
): Promise<number> {
  const fs = process.getBuiltinModule("node:fs");
  const { dirname } = process.getBuiltinModule("node:path");
  if (fs.existsSync(file))
    throw new StoreError("unwritable", `${file} exists already; choose another name for the backup`);
  const others = otherFiles(folder);
  const partial = `${file}.${process.pid}.partial`;
  try {
    fs.mkdirSync(dirname(file), { recursive: true });
    // It holds the users' password hashes and the key that signs their tokens.
    const handle = await fs.promises.open(partial, "wx", 0o600);
    try {
      const writer = new BackupWriter(handle);
      for (const path of others)
        await writer.add({ kind: "file", path, bytes: fs.readFileSync(`${folder.path}/${path}`) });
      await copySnapshot(database, writer, progress);
      await handle.sync();
    } finally {
      await handle.close();
    }
    fs.renameSync(partial, file);
    syncFolder(dirname(file));
    return fs.statSync(file).size;
  } catch (error) {
    if (fs.existsSync(partial)) fs.rmSync(partial);
    throw error instanceof StoreError
      ? error
      : new StoreError("unwritable", `cannot write ${file}: ${reasonOf(error)}`);
  }
}

/** Makes a rename in a folder durable. */
export function syncFolder(path: string): void {
  if (process.platform === "win32") return;
  const fs = process.getBuiltinModule("node:fs");
  const descriptor = fs.openSync(path, "r");
  try {
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

function copySnapshot(database: Database, writer: BackupWriter, progress: Progress): Promise<void> {
  return withSnapshot(database, async ({ pager }, { version, root }) => {
    const { head } = database;
    const turns = new Turns();
    let pages = 0;
    for (const id of pageIds(pager, root, true)) {
      await writer.add({ kind: "page", id, bytes: pager.sealedPage(id) });
      progress("copying pages", ++pages, head.livePages);
      if (turns.isOver(Infinity)) await turns.next();
    }
    await writer.add({ kind: "head", head: { ...head, version, root, livePages: pages, deadPages: 0 } });
  });
}

function* pageIds(pager: Pager, root: Root, isTable: boolean): Iterable<number> {
  for (const page of pagesOf(pager, root)) {
    if (page.id !== UNWRITTEN) yield page.id;
    if (!(page instanceof Leaf)) continue;
    yield* page.overflowPages();
    for (let i = 0; isTable && i < page.size; i++) {
      const slot = readSlot(pager, page.entryAt(i));
      if (slot.record === null) yield* pageIds(pager, slot.root, false);
    }
  }
}

/** What else is in the data folder, such as the users. */
function otherFiles(folder: DataFolder, within = ""): string[] {
  const entries = process.getBuiltinModule("node:fs").readdirSync(`${folder.path}/${within}`, { withFileTypes: true });
  return entries.flatMap((entry) => {
    const path = within + entry.name;
    if (path.split(".")[0] === GRAPH_FOLDER || path.endsWith(BACKUP_EXTENSION) || path.endsWith(".partial")) return [];
    if (entry.isDirectory()) return otherFiles(folder, `${path}/`);
    return entry.isFile() ? [path] : [];
  });
}
