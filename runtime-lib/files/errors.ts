import { GclError } from "../values/error.ts";

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of the path is not a folder",
  EEXIST: "a part of the path is not a folder",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EROFS: "the file system is read-only",
  ENAMETOOLONG: "the name is too long",
  ELOOP: "its links form a loop",
  ESPIPE: "it is a pipe, which can only be read in order",
  ERR_INVALID_ARG_VALUE: "it is not a valid path",
};

/** The system refused, as opposed to the file's content being at fault. */
export class FileError extends GclError {}

/** For what `node:fs` threw. Node's own message is left out, since it has the absolute path. */
export function fileFault(action: "read" | "write", path: string, thrown: unknown): FileError {
  const { code = String(thrown) } = thrown as NodeJS.ErrnoException;
  return new FileError(`cannot ${action} ${path}: ${REASONS[code] ?? code}`, "runtime_error");
}

export const MAX_LINE_BYTES = 16 << 20;
export const MAX_VALUE_BYTES = 256 << 20;

/** `longer than the limit of 16 MiB` */
export function pastLimit(bytes: number): string {
  return `longer than the limit of ${bytes >> 20} MiB`;
}
