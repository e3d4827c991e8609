import { formatTime } from "../../calendar/format.ts";
import { writeOutput } from "../../host/output.ts";
import { type LogLevel, logs, settings } from "../../host/settings.ts";
import { indentedText, nestedText, text } from "../../text/text.ts";
import { nowInMicroseconds } from "./now.ts";

export function print(value: unknown): void {
  writeOutput(text(value));
}

export function println(value: unknown): void {
  writeOutput(`${text(value)}\n`);
}

export function pprint(value: unknown): void {
  writeOutput(`${indentedText(value)}\n`);
}

export function error(value: unknown, caller?: string): void {
  writeLog("error", value, caller);
}

export function warn(value: unknown, caller?: string): void {
  writeLog("warn", value, caller);
}

export function info(value: unknown, caller?: string): void {
  writeLog("info", value, caller);
}

export function perf(value: unknown, caller?: string): void {
  writeLog("perf", value, caller);
}

export function trace(value: unknown, caller?: string): void {
  writeLog("trace", value, caller);
}

/** A call through a function value has no `caller`, and its level has not been tested. */
function writeLog(level: LogLevel, value: unknown, caller = "-"): void {
  if (!logs(level)) return;
  const time = formatTime(nowInMicroseconds(), "%FT%T.%f%:z", settings.zone);
  writeOutput(`${level.toUpperCase()} ${time} ${settings.userId}/${settings.taskId} ${caller} ${nestedText(value)}\n`);
}
