import { type Dirent, readdirSync, readFileSync, realpathSync, type Stats, statSync } from "node:fs";
import path from "node:path";
import { decodeText } from "../../runtime-lib/host/decode.ts";

/** Where a project's sources come from. Paths are relative to the project and use `/`. */
export interface ProjectFiles {
  /** The text of a file, or nothing if there is no such file. */
  read(file: string): string | undefined;
  /** Every `.gcl` file at any depth below a folder, sorted, or nothing if there is no such folder. */
  list(folder: string): string[] | undefined;
}

export function diskFiles(directory: string): ProjectFiles {
  const statOf = (file: string): Stats | undefined => statIfPresent(path.resolve(directory, file));

  function collect(folder: string, visited: Set<string>): string[] {
    // Links can lead in a circle.
    const real = realpathSync(path.resolve(directory, folder));
    if (visited.has(real)) return [];
    visited.add(real);
    return readdirSync(real, { withFileTypes: true }).flatMap((entry) => {
      if (isIgnored(entry.name)) return [];
      const file = path.posix.join(folder, entry.name);
      const target: Dirent | Stats | undefined = entry.isSymbolicLink() ? statOf(file) : entry;
      if (target?.isDirectory()) return collect(file, visited);
      return target?.isFile() && file.endsWith(".gcl") ? [file] : [];
    });
  }

  return {
    read: (file) => (statOf(file)?.isFile() ? readSource(path.resolve(directory, file)) : undefined),
    list: (folder) => (statOf(folder)?.isDirectory() ? collect(folder, new Set()).sort() : undefined),
  };
}

/** A carriage return alone ends a line too, as editors show it. */
function readSource(file: string): string {
  return decodeText(readFileSync(file)).replace(/\r(?!\n)/g, "\n");
}

function statIfPresent(file: string): Stats | undefined {
  try {
    return statSync(file);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EACCES") throw error;
    return undefined;
  }
}

/** Hidden files are editors' locks and backups, or macOS's `._` companions; `node_modules` holds gclc's own sources. */
function isIgnored(name: string): boolean {
  return name.startsWith(".") || name === "node_modules";
}

export function memoryFiles(files: Readonly<Record<string, string>>): ProjectFiles {
  return {
    read: (file) => (Object.hasOwn(files, file) ? files[file] : undefined),
    list(folder) {
      const below = Object.keys(files).filter((file) => folder === "." || file.startsWith(`${folder}/`));
      return below.length > 0 ? below.filter((file) => file.endsWith(".gcl")).sort() : undefined;
    },
  };
}
