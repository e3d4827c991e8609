import type { VNode } from "preact";
import { Awaited, Failure } from "../../components/states.tsx";
import { count, moment, span } from "../../format.ts";
import { useAction, useLoad } from "../../hooks.ts";
import { durationOf, entryName, isObject, type Json, type JsonObject, Numeral } from "../../server/json.ts";
import { listSchedules, type Schedule, setActive } from "../../server/tasks.ts";

export function Schedules(): VNode {
  const loaded = useLoad(listSchedules, null, 3000);
  const change = useAction();

  const row = (schedule: Schedule, i: number): VNode => (
    <tr key={i}>
      <th scope="row">{schedule.name}</th>
      <td class="grow">{describe(schedule.periodicity)}</td>
      <td class="faint wide-only">
        {!schedule.isActive ? "paused" : schedule.next === null ? "" : moment(schedule.next)}
      </td>
      <td class="right wide-only">{count(schedule.runs)}</td>
      <td class="action">
        <button
          type="button"
          class="small"
          onClick={() => change.run(() => setActive(schedule, !schedule.isActive)).then(loaded.reload)}
        >
          {schedule.isActive ? "Pause" : "Resume"}
        </button>
      </td>
    </tr>
  );

  return (
    <section class="card" aria-label="Schedules">
      <h2 class="toolbar">Schedules</h2>
      {change.error && <Failure error={change.error} />}
      <Awaited loaded={loaded}>
        {(schedules) =>
          schedules.length === 0 ? (
            <p class="note faint">
              None. A program adds them with <code>Scheduler::add</code>.
            </p>
          ) : (
            <div class="scroll">
              <table class="data">
                <thead>
                  <tr>
                    <th>Function</th>
                    <th>When</th>
                    <th class="wide-only">Next run (UTC)</th>
                    <th class="right wide-only">Runs</th>
                    <th aria-label="Actions" />
                  </tr>
                </thead>
                <tbody>{schedules.map(row)}</tbody>
              </table>
            </div>
          )
        }
      </Awaited>
    </section>
  );
}

function describe(periodicity: JsonObject): string {
  const { every, days, dates, daily } = periodicity;
  if (every) return `every ${span(durationOf(every) ?? 0)}`;
  if (Array.isArray(dates)) {
    const names = dates.filter(isObject).map(({ day, month }) => `${Number(day)} ${entryName(month)}`);
    return `yearly on ${names.join(", ")}${zoneOf(periodicity)}`;
  }
  if (!Array.isArray(days)) return `daily at ${clockOf(periodicity)}`;
  const which =
    days[0] instanceof Numeral
      ? `monthly on day ${days.map(Number).join(", ")}`
      : `on ${days.map(entryName).join(", ")}`;
  return `${which} at ${clockOf(isObject(daily) ? daily : {})}`;
}

function clockOf(daily: JsonObject): string {
  const digits = (part: Json): string => String(Number(part ?? 0)).padStart(2, "0");
  const parts = Number(daily.second ?? 0) === 0 ? [daily.hour, daily.minute] : [daily.hour, daily.minute, daily.second];
  return parts.map(digits).join(":") + zoneOf(daily);
}

function zoneOf({ timezone }: JsonObject): string {
  return timezone ? ` (${entryName(timezone)})` : "";
}
