// Where parsing goes on after an error.
import type { Parser } from "./parser.ts";
import { STATEMENT_KEYWORDS } from "./token.ts";

const DECLARATION_WORDS = new Set(["fn", "task", "type", "enum", "private", "static", "abstract", "native"]);

/** Two words such as `fn main` or `type Point`, or an `@`. No statement starts like that. */
export function atDeclaration(parser: Parser): boolean {
  if (parser.at("@")) return true;
  const next = parser.peek(1);
  const isOperator = next.text === "as" || next.text === "is";
  return DECLARATION_WORDS.has(parser.token.text) && next.kind === "name" && !next.startsLine && !isOperator;
}

/** The brackets that a broken construct has left open. Square ones are not counted, as a range's do not pair. */
class OpenBrackets {
  braces = 0;
  parentheses = 0;

  constructor(parser: Parser, from: number) {
    for (let index = from; index < parser.index; index++) this.count(parser.tokens[index].text);
  }

  count(text: string): void {
    if (text === "{") this.braces++;
    else if (text === "}") this.braces--;
    else if (text === "(") this.parentheses++;
    else if (text === ")") this.parentheses--;
  }
}

/** Skips what is left of the statement, field or declaration that began at the token `from`. */
export function skipStatement(parser: Parser, from: number): void {
  const open = new OpenBrackets(parser, from);
  const bracesAtError = open.braces;
  while (!parser.atEnd()) {
    if (open.braces <= 0 && (parser.take(";") || parser.at("}"))) return;
    if (parser.index > from && startsAfresh(parser, open, bracesAtError)) return;
    open.count(parser.advance().text);
  }
}

function startsAfresh(parser: Parser, open: OpenBrackets, bracesAtError: number): boolean {
  const { kind, text, startsLine } = parser.token;
  if (atDeclaration(parser)) return open.braces <= 0 || parser.lacksBrace;
  if (!startsLine || kind !== "name") return false;
  if (STATEMENT_KEYWORDS.has(text)) return open.braces <= bracesAtError;
  return open.braces <= 0 && open.parentheses <= 0 && text !== "else" && text !== "catch";
}

/** Skips what is left of a head such as `if (…)` or `fn f(…): T`. Tells whether the `{` of a body comes next. */
export function skipToBody(parser: Parser, from: number): boolean {
  const open = new OpenBrackets(parser, from);
  while (!parser.atEnd() && !atDeclaration(parser)) {
    const { text, startsLine } = parser.token;
    if (open.braces <= 0) {
      const followsParenthesis = parser.tokens[parser.index - 1].text === ")";
      if (text === "{" && (open.parentheses <= 0 || followsParenthesis || parser.peek(1).startsLine)) return true;
      if (text === "}" || (text === ";" && open.parentheses <= 0)) return false;
      if (startsLine && STATEMENT_KEYWORDS.has(text)) return false;
    }
    open.count(parser.advance().text);
  }
  return false;
}

/** Skips to the `,` or `)` after a broken parameter, or to whatever shows that the list was never closed. */
export function skipParameter(parser: Parser): void {
  let depth = 0;
  while (!parser.atEnd() && !atDeclaration(parser) && !["{", "}", ";"].includes(parser.token.text)) {
    if (depth <= 0 && (parser.at(",") || parser.at(")"))) return;
    const { text } = parser.advance();
    if (text === "(" || text === "[" || text === "<") depth++;
    else if (text === ")" || text === "]" || text === ">") depth--;
  }
}

/** Skips to the next thing that starts a declaration of the module. */
export function skipDeclaration(parser: Parser, from: number): void {
  if (parser.index === from) parser.advance();
  const open = new OpenBrackets(parser, from);
  while (!parser.atEnd()) {
    const startsVariable = parser.token.startsLine && (parser.at("var") || parser.at("use"));
    if (open.braces <= 0 && startsVariable) return;
    if ((open.braces <= 0 || parser.lacksBrace) && atDeclaration(parser)) return;
    open.count(parser.advance().text);
  }
}
