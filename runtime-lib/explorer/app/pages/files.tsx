import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import { Pager } from "../components/controls.tsx";
import { Heading } from "../components/heading.tsx";
import { Icon, IconButton } from "../components/icon.tsx";
import { Awaited, Empty, Failure } from "../components/states.tsx";
import { bytes, moment } from "../format.ts";
import { useAction, useLoad } from "../hooks.ts";
import { addressOf, Link, navigate, numberIn, withParameters } from "../router.tsx";
import { ServerError, send } from "../server/http.ts";
import { type JsonObject, parseJson, timeOf } from "../server/json.ts";
import type { PageProps } from "./page.ts";

const PAGE_SIZE = 100;

interface Entry {
  readonly name: string;
  readonly isFolder: boolean;
  readonly size: number;
  readonly modified: number | null;
}

export function FilesPage({ session, query }: PageProps): VNode {
  const folders = query.getAll("in");
  return (
    <Folder key={JSON.stringify(folders)} user={session.id} folders={folders} offset={numberIn(query, "offset") ?? 0} />
  );
}

function Folder({ user, folders, offset }: { user: number; folders: readonly string[]; offset: number }): VNode {
  const urlOf = (name: string): string => `/files/${user}/${[...folders, name].map(encodeURIComponent).join("/")}`;
  const loaded = useLoad(() => list(urlOf(""), folders.length === 0), null);
  const change = useAction();
  const isTasks = (path: readonly string[]): boolean => path[0] === "tasks";

  async function upload(files: readonly File[]): Promise<void> {
    for (const file of files) {
      const exists = loaded.value?.some(({ name }) => name === file.name);
      if (!exists || confirm(`Replace ${file.name}?`)) await send(urlOf(file.name), { method: "PUT", body: file });
    }
  }

  function remove({ name }: Entry): void {
    if (confirm(`Delete ${name}?`)) change.run(() => send(urlOf(name), { method: "DELETE" })).then(loaded.reload);
  }

  const row = (entry: Entry): VNode => (
    <tr key={entry.name}>
      <td class="grow">
        <span class="with-icon">
          <Icon name={entry.isFolder ? "folder" : "file"} />
          {entry.isFolder ? (
            <Link to={addressOf("files", { in: [...folders, entry.name] })}>{entry.name}</Link>
          ) : (
            <a href={urlOf(entry.name)} download={entry.name}>
              {entry.name}
            </a>
          )}
        </span>
      </td>
      <td class="right">{entry.isFolder ? "" : bytes(entry.size)}</td>
      <td class="faint wide-only">{entry.modified === null ? "" : moment(entry.modified)}</td>
      <td class="action">
        {!isTasks([...folders, entry.name]) && (
          <IconButton icon="trash" title={`Delete ${entry.name}`} onClick={() => remove(entry)} />
        )}
      </td>
    </tr>
  );

  return (
    <>
      <Heading
        title={folders.at(-1) ?? "Files"}
        trail={{
          root: "Files",
          names: folders,
          addressAt: (steps) => addressOf("files", { in: folders.slice(0, steps) }),
        }}
        action={
          !isTasks(folders) && (
            <UploadButton
              isBusy={change.isBusy}
              onPick={(files) => change.run(() => upload(files)).then(loaded.reload)}
            />
          )
        }
      >
        <span>
          The program finds these in <code>{["files", user, ...folders, ""].join("/")}</code>
        </span>
      </Heading>
      {change.error && <Failure error={change.error} />}
      <section class="card">
        <Awaited loaded={loaded}>
          {(entries) =>
            entries.length === 0 ? (
              <Empty icon="folder" title="No files here yet" />
            ) : (
              <div class="scroll">
                <table class="data">
                  <thead>
                    <tr>
                      <th>Name</th>
                      <th class="right">Size</th>
                      <th class="wide-only">Modified (UTC)</th>
                      <th aria-label="Actions" />
                    </tr>
                  </thead>
                  <tbody>{entries.slice(offset, offset + PAGE_SIZE).map(row)}</tbody>
                </table>
                <Pager
                  offset={offset}
                  pageSize={PAGE_SIZE}
                  total={entries.length}
                  onMove={(to) => navigate(withParameters({ offset: to || null }))}
                />
              </div>
            )
          }
        </Awaited>
      </section>
    </>
  );
}

function UploadButton({ isBusy, onPick }: { isBusy: boolean; onPick(files: File[]): void }): VNode {
  const picker = useRef<HTMLInputElement>(null);

  function pick(): void {
    onPick([...(picker.current!.files ?? [])]);
    // Or the same file could not be picked again.
    picker.current!.value = "";
  }

  return (
    <>
      <input ref={picker} type="file" multiple hidden onChange={pick} />
      <button type="button" class="primary" disabled={isBusy} onClick={() => picker.current!.click()}>
        <Icon name="upload" />
        {isBusy ? "Working…" : "Upload"}
      </button>
    </>
  );
}

async function list(url: string, isRoot: boolean): Promise<Entry[]> {
  // A user's folder is made with the first file.
  const text = await send(url).catch((error) =>
    isRoot && error instanceof ServerError && error.status === 404 ? "[]" : Promise.reject(error),
  );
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
