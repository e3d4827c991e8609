import { formatTime } from "../../calendar/format.ts";
import { writeOutput } from "../../host/output.ts";
import { type LogLevel, logs, type Settings, settings } from "../../host/settings.ts";
import { nestedText } from "../../text/text.ts";
import { nowInMicroseconds } from "./now.ts";

/** A call through a function value has no `caller`, and its level has not been tested. */
export function writeLog(
  level: LogLevel,
  value: unknown,
  caller = "-",
  { userId, taskId }: Pick<Settings, "userId" | "taskId"> = settings,
): void {
  if (!logs(level)) return;
  const time = formatTime(nowInMicroseconds(), "%FT%T.%f%:z", settings.zone);
  writeOutput(`${level.toUpperCase()} ${time} ${userId}/${taskId} ${caller} ${nestedText(value)}\n`);
}
