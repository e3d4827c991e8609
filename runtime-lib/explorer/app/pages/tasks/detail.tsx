import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { Heading } from "../../components/heading.tsx";
import { Result } from "../../components/result.tsx";
import { Awaited, Empty, Failure } from "../../components/states.tsx";
import { moment, span } from "../../format.ts";
import { useAction, useLoad } from "../../hooks.ts";
import { addressOf } from "../../router.tsx";
import { cancelTask, findTask, outcomeOf, type Task } from "../../server/tasks.ts";
import { Progress, Status } from "./status.tsx";

export function TaskDetail({ user, id }: { user: number; id: number }): VNode {
  const [isLive, setLive] = useState(true);
  const loaded = useLoad(() => findTask(user, id), null, isLive ? 400 : undefined);
  const cancelling = useAction();
  const task = loaded.value;
  useEffect(() => setLive(task === undefined || task?.isActive === true), [task]);

  return (
    <>
      <Heading
        title={task?.name ?? `Task ${id}`}
        trail={{
          root: "Tasks",
          names: [String(id)],
          addressAt: (steps) => addressOf("tasks", steps === 0 ? {} : { user, id }),
        }}
        action={
          task?.isActive && (
            <button type="button" disabled={cancelling.isBusy} onClick={() => cancelling.run(() => cancelTask(task))}>
              Cancel
            </button>
          )
        }
      >
        {task && <Facts task={task} />}
      </Heading>
      {cancelling.error && <Failure error={cancelling.error} />}
      <section class="card" aria-label="Result">
        <Awaited loaded={loaded}>
          {(found) => {
            if (found === null) return <Empty icon="search" title="This task is not known" />;
            if (found.status === "cancelled")
              return (
                <Empty icon="clock" title="It was cancelled">
                  What it had not committed was rolled back.
                </Empty>
              );
            if (!found.isActive) return <Outcome task={found} />;
            return (
              <div class="underway">
                <Progress task={found} />
                {found.remaining !== null && <span class="faint">about {span(found.remaining)} to go</span>}
              </div>
            );
          }}
        </Awaited>
      </section>
    </>
  );
}

function Facts({ task }: { task: Task }): VNode {
  return (
    <>
      <Status task={task} />
      <span>user {task.user}</span>
      {task.created !== null && <span>created {moment(task.created)} UTC</span>}
      {task.duration !== null && (
        <span>
          {task.isActive ? "running" : "ran"} for {span(task.duration)}
        </span>
      )}
    </>
  );
}

function Outcome({ task }: { task: Task }): VNode {
  const loaded = useLoad(() => outcomeOf(task), null);
  return (
    <>
      <h2 class="toolbar">{task.status === "error" ? "Error" : "Result"}</h2>
      <Awaited loaded={loaded}>
        {(outcome) => ("error" in outcome ? <Failure error={outcome.error} /> : <Result value={outcome.result} />)}
      </Awaited>
    </>
  );
}
