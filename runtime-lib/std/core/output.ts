import { writeOutput } from "../../host/output.ts";
import { indentedText, text } from "../../text/text.ts";
import { writeLog } from "./log.ts";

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
