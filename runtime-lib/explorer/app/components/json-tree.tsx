import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { counted, moment } from "../format.ts";
import { addressOf, Link } from "../router.tsx";
import { durationOf, isObject, type Json, Numeral, nodeIdOf, timeOf } from "../server/json.ts";

const BATCH = 100;
const MAX_BRIEF_FIELDS = 4;

export function JsonTree({ value }: { value: Json }): VNode {
  return (
    <div class="tree">
      <Branch value={value} depth={0} />
    </div>
  );
}

/** Its members are made only once it is open, and a batch at a time. */
function Branch({ name, value, depth }: { name?: string; value: Json; depth: number }): VNode {
  const members = membersOf(value);
  const [isOpen, setOpen] = useState(depth === 0 || (depth === 1 && members.length <= 8));
  const [shown, setShown] = useState(BATCH);
  const label = name !== undefined && <span class="faint">{name}: </span>;
  if (members.length === 0) {
    return (
      <div class="leaf">
        {label}
        <Brief value={value} />
      </div>
    );
  }
  return (
    <details open={isOpen} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        {label}
        <span class="faint">{sizeOf(value)}</span>
      </summary>
      {isOpen &&
        members
          .slice(0, shown)
          .map(([key, member]) => <Branch key={key} name={key} value={member} depth={depth + 1} />)}
      {isOpen && members.length > shown && (
        <button type="button" onClick={() => setShown(shown + BATCH)}>
          Show more
        </button>
      )}
    </details>
  );
}

/** A value on one line. */
export function Brief({ value }: { value: Json }): VNode {
  const node = nodeIdOf(value);
  const literal = literalOf(value);
  if (node !== null)
    return (
      <Link class="value" to={addressOf("graph", { at: `#${node}` })}>
        {node}
      </Link>
    );
  if (literal !== null) return <span class="value literal">{literal}</span>;
  if (typeof value === "string") return <span class="value string">{value}</span>;
  if (value instanceof Numeral) return <span class="value number">{value.text}</span>;
  if (value === null || typeof value === "boolean")
    return <span class={`value ${value === null ? "null" : "literal"}`}>{String(value)}</span>;
  const members = membersOf(value).filter(([name]) => name !== "_type");
  const isSmall =
    members.length > 0 &&
    members.length <= MAX_BRIEF_FIELDS &&
    members.every(([, member]) => membersOf(member).length === 0);
  if (!isSmall) return <span class="faint">{sizeOf(value)}</span>;
  return (
    <span class="inline-parts">
      {members.map(([name, member]) => (
        <span key={name}>
          {isObject(value) && <span class="faint">{name} </span>}
          <Brief value={member} />
        </span>
      ))}
    </span>
  );
}

/** The text of a time, and of the other plain values that dialect 6 writes as objects. */
function literalOf(value: Json): string | null {
  const time = timeOf(value);
  if (time !== null) return typeof value === "string" ? value : moment(time, true);
  if (!isObject(value)) return null;
  if (value._type === "core.duration") return `${durationOf(value)! / 1000} s`;
  return Object.keys(value).join() === "_type,field" && typeof value.field === "string" ? value.field : null;
}

export function membersOf(value: Json): [string, Json][] {
  const hasMembers = Array.isArray(value) || (isObject(value) && nodeIdOf(value) === null && literalOf(value) === null);
  return hasMembers ? Object.entries(value) : [];
}

function sizeOf(value: Json): string {
  return Array.isArray(value) ? counted(value.length, "item") : counted(membersOf(value).length, "field");
}
