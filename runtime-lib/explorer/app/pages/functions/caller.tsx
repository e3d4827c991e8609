import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { FunctionInfo } from "../../../protocol.ts";
import { Result } from "../../components/result.tsx";
import { Failure, withCode } from "../../components/states.tsx";
import { span } from "../../format.ts";
import { useAction } from "../../hooks.ts";
import { addressOf, navigate } from "../../router.tsx";
import { send } from "../../server/http.ts";
import { isObject, type Json, parseJson } from "../../server/json.ts";
import type { Session } from "../../server/session.ts";
import { type Draft, emptyDraft, jsonOf, membersJson } from "./drafts.ts";
import { Fields } from "./field.tsx";

/** What each user last sent to each function, so that the form is still filled in after Back from its task. */
const lastSent = new Map<string, readonly Draft[]>();

/** The form of one function, and its last result. It goes through the function's own route, as any client does. */
export function Caller({ info, session }: { info: FunctionInfo; session: Session }): VNode {
  const { name, doc, parameters, permissions, isTask } = info;
  const key = JSON.stringify([session.id, name, parameters]);
  const [drafts, setDrafts] = useState<readonly Draft[]>(
    () => lastSent.get(key) ?? parameters.map(({ shape }) => emptyDraft(shape)),
  );
  const [answer, setAnswer] = useState<{ value: Json; ms: number } | null>(null);
  const call = useAction();
  const cards = useRef<HTMLDivElement>(null);
  // Below a long form, the answer would come unseen.
  useEffect(() => {
    if (answer || call.error) cards.current!.lastElementChild!.scrollIntoView({ block: "nearest" });
  }, [answer, call.error]);

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    const asTask = (event.submitter as HTMLButtonElement | null)?.value === "task";
    const body = info.takesBody ? jsonOf(parameters[0].shape, drafts[0]) : membersJson(parameters, drafts);
    lastSent.set(key, drafts);
    setAnswer(null);
    call.run(async () => {
      const start = performance.now();
      const value = parseJson(
        await send(encodeURI(info.route), { method: "POST", body, headers: asTask ? { task: "" } : {} }),
      );
      if (asTask)
        navigate(addressOf("tasks", { user: session.id, id: Number(isObject(value) ? value.task_id : value) }));
      else setAnswer({ value, ms: performance.now() - start });
    });
  }

  return (
    <div class="stack-of-cards" ref={cards}>
      <form class="card caller" onSubmit={submit}>
        <header>
          <h2>{name}</h2>
          {doc && <p class="doc">{withCode(doc.replace(/(?<!\n)\n(?!\n)/g, " "))}</p>}
          <p class="facts faint">
            <code>POST {info.route}</code>
            <span>{permissions.includes("public") ? "open to anyone" : `needs ${permissions.join(" or ")}`}</span>
            {info.result && (
              <span>
                gives <code>{info.result}</code>
              </span>
            )}
          </p>
        </header>
        <Fields members={parameters} draft={drafts} onChange={setDrafts} />
        <footer>
          {!isTask && (
            <button type="submit" class="primary" disabled={call.isBusy}>
              {call.isBusy ? "Calling…" : "Call"}
            </button>
          )}
          <button type="submit" value="task" class={isTask ? "primary" : undefined} disabled={call.isBusy}>
            Start as a task
          </button>
        </footer>
      </form>
      {call.error && <Failure error={call.error} />}
      {answer && (
        <section class="card" aria-label="Result">
          <h2 class="toolbar">
            <span>
              Result <small class="faint">in {span(answer.ms)}</small>
            </span>
          </h2>
          <Result value={answer.value} />
        </section>
      )}
    </div>
  );
}
