import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import { Pager } from "../components/controls.tsx";
import { Heading } from "../components/heading.tsx";
import { Icon, IconButton } from "../components/icon.tsx";
import { Awaited, Empty, Failure } from "../components/states.tsx";
import { bytes, moment } from "../format.ts";
import { useAction, useLoad } from "../hooks.ts";
import { addressOf, Link, navigate, numberIn, withParameters } from "../router.tsx";
import { deleteFile, type Entry, listFolder, putFile, urlOfFile } from "../server/files.ts";
import type { PageProps } from "./page.ts";

const PAGE_SIZE = 100;

export function FilesPage({ session, query }: PageProps): VNode {
  const folders = query.getAll("in");
  return (
    <Folder key={JSON.stringify(folders)} user={session.id} folders={folders} offset={numberIn(query, "offset") ?? 0} />
  );
}

interface FolderProps {
  user: number;
  folders: readonly string[];
  offset: number;
}

function Folder({ user, folders, offset }: FolderProps): VNode {
  const loaded = useLoad(() => listFolder(user, folders), null);
  const change = useAction();

  async function upload(files: readonly File[]): Promise<void> {
    for (const file of files) {
      const exists = loaded.value?.some(({ name }) => name === file.name);
      if (!exists || confirm(`Replace ${file.name}?`)) await putFile(user, [...folders, file.name], file);
    }
  }

  function remove({ name, isFolder }: Entry): void {
    const question = isFolder ? `Delete ${name}, and everything in it?` : `Delete ${name}?`;
    if (confirm(question)) change.run(() => deleteFile(user, [...folders, name])).then(loaded.reload);
  }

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
              <Entries {...{ user, folders, entries, offset }} onDelete={remove} />
            )
          }
        </Awaited>
      </section>
    </>
  );
}

interface EntriesProps extends FolderProps {
  entries: readonly Entry[];
  onDelete(entry: Entry): void;
}

function Entries({ user, folders, offset, entries, onDelete }: EntriesProps): VNode {
  // The page that the address names may have lost its last file.
  const start = offset > 0 && offset < entries.length ? offset : 0;
  return (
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
        <tbody>
          {entries.slice(start, start + PAGE_SIZE).map((entry) => (
            <Row key={entry.name} user={user} path={[...folders, entry.name]} entry={entry} onDelete={onDelete} />
          ))}
        </tbody>
      </table>
      <Pager
        offset={start}
        pageSize={PAGE_SIZE}
        total={entries.length}
        onMove={(to) => navigate(withParameters({ offset: to || null }))}
      />
    </div>
  );
}

interface RowProps {
  user: number;
  path: readonly string[];
  entry: Entry;
  onDelete(entry: Entry): void;
}

function Row({ user, path, entry, onDelete }: RowProps): VNode {
  const { name, isFolder, size, modified } = entry;
  return (
    <tr>
      <td class="grow rest file">
        <Icon name={isFolder ? "folder" : "file"} />
        {isFolder ? (
          <Link to={addressOf("files", { in: path })}>{name}</Link>
        ) : (
          <a href={urlOfFile(user, path)} download={name}>
            {name}
          </a>
        )}
      </td>
      <td class="right">{isFolder ? "" : bytes(size)}</td>
      <td class="faint wide-only">{modified === null ? "" : moment(modified)}</td>
      <td class="action">
        {!isTasks(path) && <IconButton icon="trash" title={`Delete ${name}`} onClick={() => onDelete(entry)} />}
      </td>
    </tr>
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

/** The server keeps tasks' results there, and lets nobody change them. */
function isTasks(path: readonly string[]): boolean {
  return path[0] === "tasks";
}
