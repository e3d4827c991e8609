// Line breaks, indentation, and the marks that tie generated text to GCL positions.
import type { Span } from "../source/source-file.ts";

/** Marks are comments while ts-morph lays a file out; `print.ts` then turns them into the source map. */
export const MARK = /\/\*@(\d+)\*\//g;

/** Follows the name of an int helper, and says which helper it is and which function calls it. */
export const COPY_MARK = /(?<![\w$])[\w$]+\/\*@([a-z]+)(\d+)\*\//g;

export function copyMark(helper: string, caller: number): string {
  return `/*@${helper}${caller}*/`;
}

export function mark({ start }: Span): string {
  return `/*@${start}*/`;
}

/** `{ a, b }` if that is no longer than `room`, and otherwise a member a line. */
export function braces(members: readonly string[], room = 80, [open, close] = "{}"): string {
  const line = members.join(", ");
  if (members.length === 0) return `${open}${close}`;
  if (visibleLength(line) <= room && !line.includes("\n"))
    return open === "{" ? `{ ${line} }` : `${open}${line}${close}`;
  return `${open}\n${members.map((member) => `${indent(member)},\n`).join("")}${close}`;
}

export function brackets(items: readonly string[], room = 80): string {
  return braces(items, room, "[]");
}

/** Arguments in parentheses; one a line if they are long, unless one of them has lines of its own. */
export function parentheses(args: readonly string[]): string {
  const line = args.join(", ");
  return args.length < 2 || line.includes("\n") ? `(${line})` : braces(args, 90, "()");
}

function indent(text: string): string {
  return text.replace(/^(?=.)/gm, "  ");
}

function visibleLength(text: string): number {
  return text.replace(/\/\*@\w+\*\//g, "").length;
}

/** Statements in braces. */
export function block(lines: readonly string[]): string {
  return lines.length === 0 ? "{}" : `{\n${indent(lines.join("\n"))}\n}`;
}
