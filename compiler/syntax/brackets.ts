// The questions that need unbounded lookahead, answered for a whole file in one pass each, so that the parser never
// backtracks and takes linear time on any input. Tokens are named by their index.
import type { Token } from "./token.ts";

/** Pairs each `<` with its `>`, where only what a type can contain stands between them. */
export function pairAngleBrackets(tokens: readonly Token[]): Map<number, number> {
  const pairs = new Map<number, number>();
  const open: number[] = [];
  tokens.forEach(({ kind, text }, index) => {
    if (text === "<") open.push(index);
    else if (text === ">" && open.length > 0) pairs.set(open.pop()!, index);
    else if (kind !== "name" && text !== "::" && text !== "," && text !== "?") open.length = 0;
  });
  return pairs;
}

/** Finds each `[` that has a `..` directly inside it, and so opens a range rather than an index. */
export function findRangeOpeners(tokens: readonly Token[]): Set<number> {
  const openers = new Set<number>();
  const open: number[] = [];
  const inSquareBracket = (): boolean => open.length > 0 && tokens[open.at(-1)!].text === "[";
  tokens.forEach(({ text }, index) => {
    if (text === "(" || text === "[" || text === "{") open.push(index);
    else if (text === ".." && inSquareBracket()) openers.add(open.at(-1)!);
    else if (text === "]" && inSquareBracket()) open.pop();
    else if (text === ")" || text === "}") {
      // A range's outward `[` is never closed.
      while (inSquareBracket()) open.pop();
      open.pop();
    }
  });
  return openers;
}

/** How many more `{` than `}` there are. */
export function countUnclosedBraces(tokens: readonly Token[]): number {
  return tokens.reduce((count, { text }) => count + Number(text === "{") - Number(text === "}"), 0);
}
