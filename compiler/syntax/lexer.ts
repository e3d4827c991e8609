import { type Diagnostic, Reporter } from "../source/diagnostic.ts";
import type { SourceFile, Span } from "../source/source-file.ts";
import { readEscapes, readNumber, readSingleQuoted } from "./literals.ts";
import type { Token, TokenKind } from "./token.ts";
import type { Comment, Literal } from "./tree.ts";

export interface Lexed {
  /** The last one is `end`. */
  readonly tokens: Token[];
  readonly comments: Comment[];
  readonly diagnostics: Diagnostic[];
}

export function tokenize(file: SourceFile): Lexed {
  const lexer = new Lexer(file, undefined);
  const lexed = lexer.run();
  // Strings span lines, so a forgotten quote turns the rest of the file inside out. A second reading, which ends
  // the string to blame at its line, gives one message in the right place.
  const runaway = lexer.runawayString();
  return runaway === undefined ? lexed : new Lexer(file, runaway).run();
}

const SPACE = /\s+/y;
const NAME = /[\p{L}_][\p{L}\p{M}\p{Nd}_]*/uy;
/** Takes any suffix along, so that `5parsec` is one mistake. The dots of `1..3` and `5s.to(…)` are not part of it. */
const NUMBER = /\d(?:(?<=[\d.][eE])[+-](?=\d)|\w|(?<=\d)\.(?![.\p{L}_])){0,1000}\w*/uy;
/** Includes operators of other languages, for which the parser has advice. */
const SYMBOL = /\?->|[=!]==|\?[.?=]|->|=>|::|\.\.|\+\+|--|!!|&&|\|\||[-+*/%=!<>]=|[-+*/%^=!<>?.,:;()[\]{}@&|]/y;
const REST_OF_LINE = /[^\r\n]*/y;

/** A `${` whose `}` has not come yet. */
interface Interpolation {
  readonly quote: number;
  openBraces: number;
}

class Lexer {
  private readonly text: string;
  private readonly reporter: Reporter;
  private readonly tokens: Token[] = [];
  private readonly comments: Comment[] = [];
  private readonly interpolations: Interpolation[] = [];
  private offset = 0;
  private startsLine = true;
  private lineHasStrayCharacter = false;
  private docLines: string[] = [];
  private unclosedQuote: number | undefined;
  private suspectQuote: number | undefined;

  constructor(
    file: SourceFile,
    private readonly quoteToEndAtLine: number | undefined,
  ) {
    this.text = file.text;
    this.reporter = new Reporter(file, []);
  }

  run(): Lexed {
    while (this.offset < this.text.length) this.next();
    this.unclosedQuote = this.interpolations[0]?.quote ?? this.unclosedQuote;
    if (this.unclosedQuote !== undefined) this.unclosedString(this.unclosedQuote, this.text.length);
    this.add("end", this.offset);
    return { tokens: this.tokens, comments: this.comments, diagnostics: this.reporter.diagnostics };
  }

  /** The opening quote of the string that most likely lacks its closing one. */
  runawayString(): number | undefined {
    return this.suspectQuote ?? this.unclosedQuote;
  }

  private next(): void {
    const { text, offset } = this;
    const character = text[offset];
    if (character === '"') this.openString();
    else if (character === "'") this.singleQuoted();
    else if (character === "{" || character === "}") this.brace(character);
    else if (text.startsWith("//", offset)) this.lineComment();
    else if (text.startsWith("/*", offset)) this.blockComment();
    else if (this.matches(SPACE)) this.skipTo(SPACE.lastIndex);
    else if (this.matches(SYMBOL)) this.add("symbol", SYMBOL.lastIndex);
    else if (this.matches(NAME)) this.add("name", NAME.lastIndex);
    else if (this.matches(NUMBER)) this.literal(NUMBER.lastIndex, readNumber);
    else this.strayCharacter();
  }

  private matches(pattern: RegExp): boolean {
    pattern.lastIndex = this.offset;
    return pattern.test(this.text);
  }

  private endOfLine(): number {
    this.matches(REST_OF_LINE);
    return REST_OF_LINE.lastIndex;
  }

  private add(kind: TokenKind, end: number, literal?: Literal): void {
    const { offset: start, startsLine } = this;
    const doc = this.docLines.length > 0 ? this.docLines.splice(0).join("\n") : undefined;
    this.tokens.push({ kind, text: this.text.slice(start, end), start, end, startsLine, doc, literal });
    this.offset = end;
    this.startsLine = false;
  }

  private literal(end: number, read: (span: Span, reporter: Reporter) => Literal | undefined): void {
    this.add("literal", end, read({ start: this.offset, end }, this.reporter));
  }

  private skipTo(end: number): void {
    if (this.text.slice(this.offset, end).includes("\n")) {
      this.startsLine = true;
      this.lineHasStrayCharacter = false;
    }
    this.offset = end;
  }

  private lineComment(): void {
    const span = { start: this.offset, end: this.endOfLine() };
    const doc = /^\/\/\/(?!\/) ?(.*)/s.exec(this.reporter.file.slice(span));
    // After code on the same line it speaks of that code, not of what follows.
    const isDoc = doc !== null && this.startsLine;
    if (isDoc) this.docLines.push(doc[1].trimEnd());
    this.comments.push({ kind: isDoc ? "doc" : "line", ...span });
    this.offset = span.end;
  }

  private blockComment(): void {
    const start = this.offset;
    const close = this.text.indexOf("*/", start + 2);
    if (close < 0) {
      this.reporter.error({ start, end: start + 2 }, "this comment is never closed", "end it with `*/`");
      this.add("invalid", this.text.length);
      return;
    }
    this.comments.push({ kind: "block", start, end: close + 2 });
    this.skipTo(close + 2);
  }

  private brace(brace: "{" | "}"): void {
    const interpolation = this.interpolations.at(-1);
    if (brace === "}" && interpolation?.openBraces === 0) {
      this.interpolations.pop();
      this.stringPiece(interpolation.quote, "stringMiddle", "stringTail");
      return;
    }
    if (interpolation !== undefined) interpolation.openBraces += brace === "{" ? 1 : -1;
    this.add("symbol", this.offset + 1);
  }

  private openString(): void {
    if (this.offset === this.quoteToEndAtLine) this.unclosedString(this.offset, this.endOfLine());
    else this.stringPiece(this.offset, "stringHead", "literal");
  }

  /** Reads from a `"` or `}` up to the next `${` or `"`. */
  private stringPiece(quote: number, beforeInterpolation: TokenKind, beforeQuote: TokenKind): void {
    const { text, offset: start } = this;
    let stop = start + 1;
    while (stop < text.length && text[stop] !== '"' && !text.startsWith("${", stop)) {
      stop += text[stop] === "\\" ? 2 : 1;
    }
    if (stop >= text.length) {
      this.unclosedQuote = quote;
      this.offset = text.length;
      return;
    }
    const value = readEscapes({ start: start + 1, end: stop }, this.reporter);
    const closes = text[stop] === '"';
    const end = stop + (closes ? 1 : 2);
    if (!closes) this.interpolations.push({ quote, openBraces: 0 });
    else if (this.looksInsideOut(start, end)) this.suspectQuote ??= quote;
    this.add(closes ? beforeQuote : beforeInterpolation, end, { kind: "string", value, start, end });
  }

  /** No valid program has a word right after a string, unless the word is an operator. */
  private looksInsideOut(start: number, end: number): boolean {
    const following = this.text.slice(end, end + 3);
    return /^(?![ai]s\b)[\w$]/.test(following) && this.text.slice(start, end).includes("\n");
  }

  private unclosedString(quote: number, end: number): void {
    this.reporter.error({ start: quote, end: quote + 1 }, "this string is never closed", 'end it with `"`');
    this.add("invalid", end);
    this.interpolations.length = 0;
  }

  private singleQuoted(): void {
    const { text, offset: start } = this;
    let stop = start + 1;
    while (stop < text.length && text[stop] !== "'" && text[stop] !== "\n") {
      stop += text[stop] === "\\" && text[stop + 1] !== "\n" ? 2 : 1;
    }
    if (text[stop] === "'") {
      this.literal(stop + 1, readSingleQuoted);
    } else {
      this.reporter.error({ start, end: start + 1 }, "this quote is never closed", "end it with `'`");
      this.add("invalid", this.endOfLine());
    }
  }

  private strayCharacter(): void {
    const code = this.text.codePointAt(this.offset)!;
    const character = String.fromCodePoint(code);
    const span = { start: this.offset, end: this.offset + character.length };
    if (!this.lineHasStrayCharacter) {
      const shown = /\p{C}|`/u.test(character)
        ? `U+${code.toString(16).toUpperCase().padStart(4, "0")}`
        : `\`${character}\``;
      this.reporter.error(span, `the character ${shown} has no meaning here`, adviceOn(character));
    }
    this.lineHasStrayCharacter = true;
    this.add("invalid", span.end);
  }
}

function adviceOn(character: string): string | undefined {
  if ("`“”‘’".includes(character)) return 'write a string in straight double quotes: `"…"`';
  return character === "#" ? "start a comment with `//`" : undefined;
}
