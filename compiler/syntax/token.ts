import type { Span } from "../source/source-file.ts";
import type { Literal } from "./tree.ts";

/**
 * Keywords are `name` tokens: nearly all of them are also names somewhere, so the parser decides.
 * A string with `${…}` is a `stringHead`, any number of `stringMiddle`s and a `stringTail`, with tokens in between.
 * The lexer has already reported an `invalid` token.
 */
export type TokenKind =
  "name" | "symbol" | "literal" | "stringHead" | "stringMiddle" | "stringTail" | "invalid" | "end";

export interface Token extends Span {
  readonly kind: TokenKind;
  /** As written. */
  readonly text: string;
  readonly startsLine: boolean;
  /** The `///` lines before it, without their marks. */
  readonly doc: string | undefined;
  /** What a `literal` or a piece of a string means; nothing for a literal that the lexer has reported. */
  readonly literal: Literal | undefined;
}

export const STATEMENT_KEYWORDS: ReadonlySet<string> = new Set([
  "var",
  "if",
  "while",
  "do",
  "for",
  "break",
  "continue",
  "return",
  "throw",
  "try",
]);

/** The words that cannot name a local or a parameter. */
export const RESERVED_WORDS: ReadonlySet<string> = new Set([
  ...STATEMENT_KEYWORDS,
  ...["else", "catch", "fn", "true", "false", "null", "this"],
]);

/** How a message names a token. */
export function describe(token: Token): string {
  if (token.kind === "end") return "the end of the file";
  if (token.kind === "stringMiddle" || token.kind === "stringTail") return "`}`";
  return token.text.startsWith('"') ? "a string" : quote(token.text);
}

/** A piece of source in backticks, cut short enough for a message. */
export function quote(text: string): string {
  return text.length > 40 ? `\`${text.slice(0, 40)}…\`` : `\`${text}\``;
}
