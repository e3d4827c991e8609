import { readFileSync, statSync } from "node:fs";
import { decodeText } from "../host/decode.ts";

const ENTRY =
  /^[ \t]*(?:export[ \t]+)?([\w.-]+)[ \t]*=[ \t]*(?:"((?:\\.|[^"\\])*)"(?=[ \t]*(?:#.*)?$)|'([^']*)'(?=[ \t]*(?:#.*)?$)|(.*))/gm;

/** The entries of the working folder's `.env`, if it has one. */
export function readDotenv(): Record<string, string> {
  // Python's virtual environments are often a folder of that name.
  const isFile = statSync(".env", { throwIfNoEntry: false })?.isFile();
  return isFile ? parseDotenv(decodeText(readFileSync(".env"))) : Object.create(null);
}

/** `NAME=value` lines. A value may be quoted, and may then span lines; `#` after a space starts a comment. */
export function parseDotenv(text: string): Record<string, string> {
  const entries: Record<string, string> = Object.create(null);
  for (const [, name, doubleQuoted, singleQuoted, bare] of text.replace(/\r\n?/g, "\n").matchAll(ENTRY)) {
    const unescaped = doubleQuoted?.replace(/\\([n"\\])/g, (_, code: string) => (code === "n" ? "\n" : code));
    entries[name] = unescaped ?? singleQuoted ?? bare.replace(/(^|\s)#.*/, "").trim();
  }
  return entries;
}
