// The commands that look after a graph. They work on its bytes, so also when the program no longer fits it.
import { existsSync, readdirSync } from "node:fs";
import { defrag as defragGraph } from "../graph/admin/defrag.ts";
import { statsOf } from "../graph/admin/stats.ts";
import { verify as verifyGraph } from "../graph/admin/verify.ts";
import { GraphFailure } from "../graph/failure.ts";
import { variablesOf } from "../graph/variables.ts";
import { writeError, writeOutput } from "../host/output.ts";
import { BACKUP_EXTENSION, BACKUP_FOLDER, backUp, defaultBackupFile } from "../store/admin/backup.ts";
import type { Progress } from "../store/admin/reading.ts";
import { restore as restoreBackup } from "../store/admin/restore.ts";
import { Database } from "../store/database.ts";
import { DataFolder } from "../store/disk/folder.ts";
import { LevelStore } from "../store/disk/level-store.ts";
import type { Invocation } from "./commands.ts";
import { askServerToBackUp, takesRequests } from "./live-backup.ts";
import { withProgress } from "./progress.ts";
import { helpColumns, UsageError } from "./usage.ts";

/** `verify` names this many problems, and counts the rest. */
const PROBLEMS_SHOWN = 100;

export async function backup(invocation: Invocation): Promise<number> {
  const [file = defaultBackupFile()] = operands(invocation, 1);
  const folder = DataFolder.at(invocation.options.data);
  const bytes = await withDatabase(invocation, (database, _, progress) =>
    backUp(database, folder, file, progress),
  ).catch((error: GraphFailure) =>
    error.code === "locked" && takesRequests(folder) ? askServerToBackUp(folder, file) : Promise.reject(error),
  );
  writeOutput(`backed up ${invocation.options.data} to ${file} (${sizeText(bytes)})\n`);
  return 0;
}

export async function restore(invocation: Invocation): Promise<number> {
  const [file = latestBackup()] = operands(invocation, 1);
  const { options, force } = invocation;
  await reporting((progress) => restoreBackup(file, DataFolder.at(options.data), force, progress));
  writeOutput(`restored ${options.data} from ${file}\n`);
  return 0;
}

export async function stats(invocation: Invocation): Promise<number> {
  operands(invocation, 0);
  const { commits, variables, nodes } = await withDatabase(invocation, (database, _, progress) =>
    statsOf(database, progress),
  );
  const { data } = invocation.options;
  const counts = [...nodes].map(([type, { nodes, entries }]) => {
    return [
      type,
      counted(nodes, "node") + (type.startsWith("node<") ? "" : `, ${counted(entries, "entry", "entries")}`),
    ] as const;
  });
  writeOutput(`${data}: ${sizeText(DataFolder.at(data).bytesOnDisk())} on disk, ${counted(commits, "commit")}\n`);
  if (variables.size > 0) writeOutput(`\nModule variables:\n${helpColumns([...variables].sort())}`);
  if (counts.length > 0) writeOutput(`\nNodes:\n${helpColumns(counts.sort())}`);
  return 0;
}

export async function defrag(invocation: Invocation): Promise<number> {
  operands(invocation, 0);
  const { program, options, force } = invocation;
  const declared = new Set(variablesOf(program).map(({ name }) => name));
  const undeclared: string[] = [];
  function dropsVariable(name: string): boolean {
    if (!declared.has(name)) undeclared.push(name);
    return force && !declared.has(name);
  }
  const folder = DataFolder.at(options.data);
  const before = folder.bytesOnDisk();
  const deleted = await withDatabase(invocation, (database, _, progress) =>
    defragGraph(database, { dropsVariable, progress }),
  );
  for (const name of undeclared.sort()) {
    const what = `the module variable ${name}, which the program does not declare`;
    writeOutput(force ? `deleted ${what}\n` : `kept ${what}; --force deletes it\n`);
  }
  const sizes = `${sizeText(before)} to ${sizeText(folder.bytesOnDisk())}`;
  writeOutput(`deleted ${counted(deleted, "node")} that nothing led to; ${options.data} went from ${sizes}\n`);
  return 0;
}

export async function verify(invocation: Invocation): Promise<number> {
  operands(invocation, 0);
  const { pages, nodes, problems } = await withDatabase(invocation, (database, _, progress) =>
    verifyGraph(database, progress),
  );
  const { data } = invocation.options;
  if (problems.length === 0) {
    writeOutput(`${data} is sound: ${counted(nodes, "node")} in ${counted(pages, "page")}\n`);
    return 0;
  }
  for (const problem of problems.slice(0, PROBLEMS_SHOWN)) writeError(`${problem}\n`);
  writeError(
    `error: the graph in ${data} is damaged in ${counted(problems.length, "place")}; restore it from a backup\n`,
  );
  return 1;
}

function operands({ operands }: Invocation, most: number): readonly string[] {
  if (operands.length <= most) return operands;
  throw new UsageError(`\`${operands[most]}\` is one argument too many; \`--data\` names the graph's folder`);
}

function latestBackup(): string {
  const names = existsSync(BACKUP_FOLDER) ? readdirSync(BACKUP_FOLDER) : [];
  const latest = names
    .filter((name) => name.endsWith(BACKUP_EXTENSION))
    .sort()
    .at(-1);
  if (latest === undefined)
    throw new UsageError(`the folder \`${BACKUP_FOLDER}\` holds no backup; name the file to restore`);
  return `${BACKUP_FOLDER}/${latest}`;
}

function withDatabase<T>(
  { options }: Invocation,
  work: (database: Database, folder: DataFolder, progress: Progress) => Promise<T>,
): Promise<T> {
  return reporting(async (progress) => {
    const folder = DataFolder.at(options.data);
    folder.refuseForeign();
    if (!folder.holdsGraph())
      throw new GraphFailure(`there is no graph in ${options.data}; \`--data\` names its folder`);
    const { store, head } = await LevelStore.open(folder, options.cache);
    const database = new Database(store, head);
    try {
      return await work(database, folder, progress);
    } finally {
      await database.close();
    }
  });
}

function reporting<T>(work: (progress: Progress) => Promise<T>): Promise<T> {
  return withProgress(work).catch((error) => {
    throw GraphFailure.from(error);
  });
}

function counted(count: number, one: string, many = `${one}s`): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ",")} ${count === 1 ? one : many}`;
}

function sizeText(bytes: number): string {
  const power = Math.min(Math.floor(Math.log2(Math.max(bytes, 1)) / 10), 4);
  return power === 0 ? `${bytes} bytes` : `${(bytes / 1024 ** power).toFixed(1)} ${"KMGT"[power - 1]}B`;
}
