// A page of entries. When they are objects or rows, each of their fields gets a column.
import type { VNode } from "preact";
import type { Cell, Listing, Part, Path } from "../../../protocol.ts";
import { addressOf, Link } from "../../router.tsx";

const MAX_COLUMNS = 50;
const MAX_INLINE_PARTS = 4;
/** A longer text may be cut off by its column, so it links to a page that has all of it. */
const SHORT_TEXT = 32;

export function Entries({ listing, path }: { listing: Listing; path: Path }): VNode {
  const { entries, isRecord } = listing;
  const columns = isRecord || !areAlike(entries) ? [] : columnsOf(entries);
  const showsTypes = isRecord || new Set(entries.map(({ value }) => value.type)).size > 1;
  return (
    <div class="scroll">
      <table class="data">
        <thead>
          <tr>
            <th>{isRecord ? "Name" : listing.search === "position" ? "#" : "Key"}</th>
            {showsTypes && <th class="wide-only">Type</th>}
            {columns.length === 0 && <th class="grow">Value</th>}
            {columns.map(({ step, name, isNumeric }) => (
              <th key={step} class={isNumeric ? "right" : undefined}>
                {name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {entries.map(({ step, name, value }) => (
            <tr key={step}>
              <th scope="row">
                {value.opens || Math.max(name.length, value.text.length) > SHORT_TEXT ? (
                  <Link to={addressOf("graph", { at: [...path, step] })}>
                    <Line text={name} />
                  </Link>
                ) : (
                  <Line text={name} />
                )}
              </th>
              {showsTypes && <td class="type wide-only">{value.type}</td>}
              {columns.length === 0 || !value.parts ? (
                <td class="rest" colSpan={columns.length || 1}>
                  <Value cell={value} path={[...path, step]} />
                </td>
              ) : (
                columns.map((column) => (
                  <Column key={column.step} column={column} parts={value.parts!} path={[...path, step]} />
                ))
              )}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

interface Heading {
  readonly step: string;
  readonly name: string;
  readonly isNumeric: boolean;
}

/** Objects of one family start with the same field. Columns for unrelated ones would be mostly blank. */
function areAlike(entries: readonly Part[]): boolean {
  const values = entries.map(({ value }) => value).filter(({ style }) => style !== "null");
  return new Set(values.map(({ parts }) => parts?.[0].step)).size === 1;
}

function columnsOf(entries: readonly Part[]): Heading[] {
  const columns = new Map<string, Heading>();
  for (const { step, name, value } of entries.flatMap((entry) => entry.value.parts ?? [])) {
    columns.set(step, { step, name, isNumeric: value.style === "number" || columns.get(step)?.isNumeric === true });
  }
  return [...columns.values()].slice(0, MAX_COLUMNS);
}

function Column({ column, parts, path }: { column: Heading; parts: readonly Part[]; path: Path }): VNode {
  const part = parts.find(({ step }) => step === column.step);
  return (
    <td class={column.isNumeric ? "right" : undefined}>
      {part && <Value cell={part.value} path={[...path, part.step]} />}
    </td>
  );
}

function Value({ cell: { style, type, text, opens, parts }, path }: { cell: Cell; path: Path }): VNode {
  if (parts) {
    return (
      <span class="inline-parts">
        {parts.slice(0, MAX_INLINE_PARTS).map(({ step, name, value }) => (
          <span key={step}>
            <span class="faint">{name} </span>
            <Value cell={value} path={[...path, step]} />
          </span>
        ))}
        {parts.length > MAX_INLINE_PARTS && <Link to={addressOf("graph", { at: path })}>…</Link>}
      </span>
    );
  }
  if (!opens && text.length <= SHORT_TEXT)
    return (
      <span class={`value ${style}`} title={type}>
        <Line text={text} />
      </span>
    );
  return (
    <Link class={`value ${style}`} title={type} to={addressOf("graph", { at: path })}>
      <Line text={text} />
    </Link>
  );
}

/** A text on one line, with the spaces and line breaks that may be all that tells it from the next. */
function Line({ text }: { text: string }): VNode {
  return <span class="spaces">{text.replaceAll("\n", "↵") || '""'}</span>;
}
