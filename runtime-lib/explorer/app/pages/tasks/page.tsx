import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Heading } from "../../components/heading.tsx";
import { Awaited, Empty, Failure } from "../../components/states.tsx";
import { moment, span } from "../../format.ts";
import { useAction, useLoad } from "../../hooks.ts";
import { addressOf, Link, numberIn } from "../../router.tsx";
import { cancelTask, listTasks, type Task } from "../../server/tasks.ts";
import type { PageProps } from "../page.ts";
import { TaskDetail } from "./detail.tsx";
import { Schedules } from "./schedules.tsx";
import { Progress, Status } from "./status.tsx";

const BATCH = 20;

export function TasksPage({ session, query }: PageProps): VNode {
  const id = numberIn(query, "id");
  if (id !== undefined) return <TaskDetail key={id} user={numberIn(query, "user") ?? session.id} id={id} />;
  const isAdmin = session.permissions.includes("admin");
  return (
    <>
      <Heading title="Tasks">{isAdmin ? "Everyone's" : "Your"} calls that run in the background, latest first.</Heading>
      {isAdmin && <Schedules />}
      <TaskList />
    </>
  );
}

function TaskList(): VNode {
  const [finished, setFinished] = useState(BATCH);
  const loaded = useLoad(() => listTasks(finished), finished, 1000);
  const cancelling = useAction();

  const row = (task: Task): VNode => (
    <tr key={task.id}>
      <td class="faint">{task.id}</td>
      <th scope="row">
        <Link to={addressOf("tasks", { user: task.user, id: task.id })}>{task.name}</Link>
      </th>
      <td>
        <Status task={task} />
      </td>
      <td class="grow wide-only">
        <Progress task={task} />
      </td>
      <td class="faint wide-only">{task.created === null ? "" : moment(task.created)}</td>
      <td class="right wide-only">{task.duration === null ? "" : span(task.duration)}</td>
      <td class="action">
        {task.isActive && (
          <button
            type="button"
            class="small"
            onClick={() => cancelling.run(() => cancelTask(task)).then(loaded.reload)}
          >
            Cancel
          </button>
        )}
      </td>
    </tr>
  );

  function table(tasks: readonly Task[]): VNode {
    if (tasks.length === 0)
      return (
        <Empty icon="clock" title="No task has run yet">
          Start one from a function's form.
        </Empty>
      );
    return (
      <div class="scroll">
        <table class="data">
          <thead>
            <tr>
              <th>Id</th>
              <th>Function</th>
              <th>Status</th>
              <th class="wide-only" aria-label="Progress" />
              <th class="wide-only">Created (UTC)</th>
              <th class="right wide-only">Duration</th>
              <th aria-label="Actions" />
            </tr>
          </thead>
          <tbody>{tasks.map(row)}</tbody>
        </table>
        {tasks.filter((task) => !task.isActive).length === finished && (
          <footer class="caption">
            <button type="button" class="small" onClick={() => setFinished(finished + BATCH)}>
              Show older
            </button>
          </footer>
        )}
      </div>
    );
  }

  return (
    <section class="card" aria-label="Runs">
      <h2 class="toolbar">Runs</h2>
      {cancelling.error && <Failure error={cancelling.error} />}
      <Awaited loaded={loaded}>{table}</Awaited>
    </section>
  );
}
