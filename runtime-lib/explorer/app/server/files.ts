import { ServerError, send } from "./http.ts";
import { type JsonObject, parseJson, timeOf } from "./json.ts";

export interface Entry {
  readonly name: string;
  readonly isFolder: boolean;
  readonly size: number;
  readonly modified: number | null;
}

export function urlOfFile(user: number, path: readonly string[]): string {
  return `/files/${user}/${path.map(encodeURIComponent).join("/")}`;
}

/** Folders first, and then by name. */
export async function listFolder(user: number, folders: readonly string[]): Promise<Entry[]> {
  const text = await send(urlOfFile(user, [...folders, ""])).catch((error) => {
    if (!(error instanceof ServerError && error.status === 404)) throw error;
    if (folders.length > 0) throw new ServerError(404, "there is no such folder");
    // A user's folder is made with the first file.
    return "[]";
  });
  const entries = (parseJson(text) as JsonObject[]).map(({ path, size, last_modification }) => ({
    name: String(path).replace(/\/$/, "").split("/").at(-1)!,
    isFolder: String(path).endsWith("/"),
    size: Number(size),
    modified: timeOf(last_modification),
  }));
  return entries.sort(
    (a, b) => Number(b.isFolder) - Number(a.isFolder) || a.name.localeCompare(b.name, "en", { numeric: true }),
  );
}

export async function putFile(user: number, path: readonly string[], body: File): Promise<void> {
  await send(urlOfFile(user, path), { method: "PUT", body });
}

export async function deleteFile(user: number, path: readonly string[]): Promise<void> {
  await send(urlOfFile(user, path), { method: "DELETE" });
}
