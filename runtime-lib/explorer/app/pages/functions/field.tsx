// The inputs for a value of any type.
import type { VNode } from "preact";
import { useId } from "preact/hooks";
import type { Member, Shape } from "../../../protocol.ts";
import { IconButton } from "../../components/icon.tsx";
import { withCode } from "../../components/states.tsx";
import { type Draft, emptyDraft, mayBeLeftOut } from "./drafts.ts";

interface Editor<T = Draft> {
  draft: T;
  onChange(draft: T): void;
}

const HINTS: Partial<Record<Shape["input"], string>> = {
  int: "a whole number",
  float: "a number",
  duration: "a duration such as 1hour30min",
  node: "a node's id",
  json: "JSON",
};

export function Fields({ members, draft, onChange }: { members: readonly Member[] } & Editor<readonly Draft[]>): VNode {
  return (
    <>
      {members.map((member, i) => (
        <Field key={member.name} member={member} draft={draft[i]} onChange={(next) => onChange(draft.with(i, next))} />
      ))}
    </>
  );
}

function Field({ member, ...editor }: { member: Member } & Editor): VNode {
  const id = useId();
  const { name, shape, doc } = member;
  return (
    <div class="field">
      <div>
        <label for={id}>{name}</label>
        <span class="type">{shape.input === "time" ? `${shape.type} in UTC` : shape.type}</span>
      </div>
      <div class="inputs">
        <Input id={id} member={member} {...editor} />
        {doc && <small class="faint">{withCode(doc)}</small>}
      </div>
    </div>
  );
}

function Input({ id, member, draft, onChange }: { id?: string; member: Member } & Editor): VNode {
  const { name, shape } = member;
  const isOptional = mayBeLeftOut(member);
  const blank = member.hasDefault ? "default" : "null";
  if (shape.input === "array" || shape.input === "object") {
    return (
      <>
        {isOptional && (
          <label class="check">
            <input
              id={id}
              type="checkbox"
              checked={draft !== null}
              onChange={() => onChange(draft === null ? emptyDraft(shape, false) : null)}
            />
            Give a value, not {blank}
          </label>
        )}
        {draft !== null && <Parts name={name} shape={shape} draft={draft as readonly Draft[]} onChange={onChange} />}
      </>
    );
  }
  if (shape.input === "geo") {
    const parts = draft as readonly string[];
    return (
      <div class="pair">
        {["latitude", "longitude"].map((axis, i) => (
          <input
            key={axis}
            id={i === 0 ? id : undefined}
            aria-label={`${name} ${axis}`}
            placeholder={axis}
            required={!isOptional}
            value={parts[i]}
            onInput={(event) => onChange(parts.with(i, event.currentTarget.value))}
          />
        ))}
      </div>
    );
  }

  const common = {
    id,
    "aria-label": name,
    value: draft as string,
    required: !isOptional && shape.input !== "string",
    onInput: (event: Event) => onChange((event.currentTarget as HTMLInputElement).value),
  };
  if (shape.input === "bool" || shape.input === "enum") {
    return (
      <select {...common}>
        {isOptional && <option value="">{blank}</option>}
        {(shape.input === "enum" ? shape.entries : ["false", "true"]).map((entry) => (
          <option key={entry} value={entry}>
            {entry}
          </option>
        ))}
      </select>
    );
  }
  const placeholder = [isOptional && blank, HINTS[shape.input]].filter(Boolean).join(", or ");
  if (shape.input === "time") return <input {...common} type="datetime-local" step={1} />;
  if (shape.input === "json")
    return <textarea {...common} rows={3} spellcheck={false} placeholder={placeholder} onChange={checkJson} />;
  return <input {...common} spellcheck={false} autocomplete="off" placeholder={placeholder} />;
}

/** Its text goes into the body as it is, so it has to be exactly one value. */
function checkJson(event: Event): void {
  const area = event.currentTarget as HTMLTextAreaElement;
  try {
    JSON.parse(area.value || "null");
    area.setCustomValidity("");
  } catch {
    area.setCustomValidity("This is not JSON. A string needs its quotes.");
  }
}

type Composite = Shape & { input: "array" | "object" };

function Parts({ name, shape, draft, onChange }: { name: string; shape: Composite } & Editor<readonly Draft[]>): VNode {
  if (shape.input === "object") {
    return (
      <fieldset aria-label={name}>
        <Fields members={shape.fields} draft={draft} onChange={onChange} />
      </fieldset>
    );
  }
  return (
    <>
      {draft.map((element, i) => (
        <div key={i} class="element">
          <div class="inputs grow">
            <Input
              member={{ name: `${name} ${i}`, shape: shape.element }}
              draft={element}
              onChange={(next) => onChange(draft.with(i, next))}
            />
          </div>
          <IconButton icon="trash" title={`Remove ${name} ${i}`} onClick={() => onChange(draft.toSpliced(i, 1))} />
        </div>
      ))}
      <button type="button" onClick={() => onChange([...draft, emptyDraft(shape.element)])}>
        Add to {name}
      </button>
    </>
  );
}
