import type { Reporter } from "../source/diagnostic.ts";
import type { Span } from "../source/source-file.ts";
import { countUnclosedBraces, findRangeOpeners, pairAngleBrackets } from "./brackets.ts";
import { describe, RESERVED_WORDS, type Token } from "./token.ts";
import type { Name } from "./tree.ts";

/** How deep brackets, blocks, prefix operators and type arguments may nest. */
const MAX_NESTING = 100;
/**
 * How deep a tree may get with the links of a chain, since later stages recurse on it. `a + b + …` and `a.b.…` can
 * become nested calls, on which TypeScript's own parser runs out of stack at about 600.
 */
export const MAX_OPERATOR_CHAIN = 400;
export const MAX_ELSE_IF_CHAIN = 1000;

/** Thrown, once the error is reported, to give up on a construct. It is no `Error`, as it needs no stack. */
const ABANDONED = Symbol("abandoned");

/** A position in the tokens, and the moves that every rule of the grammar is written in. */
export class Parser {
  index = 0;
  /** Inside parentheses or brackets, where a line's end cannot end a statement. */
  enclosed = false;
  /** Whether the file lacks a `}`, which decides how an out-of-place declaration is understood. */
  readonly lacksBrace: boolean;
  private readonly angleBrackets: ReadonlyMap<number, number>;
  private readonly rangeOpeners: ReadonlySet<number>;
  private previousEnd = 0;
  private lastErrorIndex = -1;
  private nesting = 0;
  /** The height of the tallest tree that was finished in the current `subtree`. */
  private height = 0;
  private reportedLimit = false;

  constructor(
    readonly tokens: Token[],
    readonly reporter: Reporter,
  ) {
    this.angleBrackets = pairAngleBrackets(tokens);
    this.rangeOpeners = findRangeOpeners(tokens);
    this.lacksBrace = countUnclosedBraces(tokens) > 0;
  }

  // Looking

  get token(): Token {
    return this.tokens[this.index];
  }

  peek(ahead: number): Token {
    return this.tokens[Math.min(this.index + ahead, this.tokens.length - 1)];
  }

  at(text: string): boolean {
    return this.token.text === text;
  }

  atEnd(): boolean {
    return this.token.kind === "end";
  }

  /** Whether no space stands between the token `ahead` and the one after it. */
  touchesNext(ahead = 0): boolean {
    return this.peek(ahead).end === this.peek(ahead + 1).start;
  }

  touchesPrevious(): boolean {
    return this.previousEnd === this.token.start;
  }

  /** If the token `ahead` can open type arguments, the token after their `>`. */
  afterTypeArguments(ahead = 0): Token | undefined {
    const close = this.angleBrackets.get(this.index + ahead);
    return close === undefined ? undefined : this.tokens[close + 1];
  }

  opensRange(ahead = 0): boolean {
    return this.rangeOpeners.has(this.index + ahead);
  }

  /** From the start of `first` to the end of what has been taken. */
  spanFrom(first: Span): Span {
    return { start: first.start, end: Math.max(first.start, this.previousEnd) };
  }

  // Taking

  advance(): Token {
    const token = this.token;
    if (token.kind !== "end") {
      this.index++;
      this.previousEnd = token.end;
    }
    return token;
  }

  take(text: string): boolean {
    if (!this.at(text)) return false;
    this.advance();
    return true;
  }

  /** Takes the first character of a longer symbol, such as the `>` in `var a: Array<int>= []`. */
  takeFirstCharacter(): void {
    const { token } = this;
    this.previousEnd = token.start + 1;
    this.tokens[this.index] = { ...token, text: token.text.slice(1), start: token.start + 1, startsLine: false };
  }

  expect(text: string): void {
    if (!this.take(text)) this.expected(`\`${text}\``);
  }

  /** Any word, keywords included. */
  word(what: string): Name {
    if (this.token.kind !== "name") this.expected(what);
    const { text, start, end } = this.advance();
    return { text, start, end };
  }

  /** A word or a quoted name. */
  memberName(what: string): Name {
    const { kind, literal, start, end } = this.token;
    if (kind !== "literal" || literal?.kind !== "string") return this.word(what);
    this.advance();
    return { text: literal.value, start, end };
  }

  variableName(what: string): Name {
    const { text, startsLine } = this.token;
    if (!RESERVED_WORDS.has(text)) return this.word(what);
    if (startsLine) this.expected(what);
    this.error(this.token, `\`${text}\` is a keyword, and cannot be ${what}`, "choose another name");
    return this.word(what);
  }

  /** Items up to and including `close`. The last item may be followed by a separator too. */
  list<T>(close: string, item: () => T, separators: readonly string[] = [","]): T[] {
    return this.within(true, () => {
      const items: T[] = [];
      while (!this.take(close)) {
        items.push(item());
        if (separators.includes(this.token.text)) this.advance();
        else if (!this.at(close)) this.expected(`\`,\` or \`${close}\``);
      }
      return items;
    });
  }

  /** Takes a `;`, which may be left out at the end of a line or before a `}`. */
  endStatement(): void {
    if (!this.take(";") && !this.atStatementEnd()) this.expected("`;`");
  }

  atStatementEnd(): boolean {
    return this.at(";") || this.at("}") || this.token.startsLine || this.atEnd();
  }

  within<T>(enclosed: boolean, rule: () => T): T {
    const outer = this.enclosed;
    this.enclosed = enclosed;
    try {
      return rule();
    } finally {
      this.enclosed = outer;
    }
  }

  // Errors

  /** Reports an error, unless it follows from one that was reported at the same token. */
  error(span: Span, message: string, fix?: string): void {
    const followsLexerError = this.token.kind === "invalid" || this.tokens[this.index - 1]?.kind === "invalid";
    if (this.index !== this.lastErrorIndex && !followsLexerError) this.reporter.error(span, message, fix);
    this.lastErrorIndex = this.index;
  }

  /** Reports an error and gives up, as far as the nearest `attempt`. */
  fail(span: Span, message: string, fix?: string): never {
    this.error(span, message, fix);
    this.abandon();
  }

  /** Gives up over an error that is already reported. */
  abandon(): never {
    throw ABANDONED;
  }

  expected(what: string, fix?: string): never {
    // What is missing at the end of a line is shown there, not at whatever the next line starts with.
    const endsLine = this.index > 0 && (this.token.startsLine || this.atEnd());
    const span = endsLine ? { start: this.previousEnd, end: this.previousEnd } : this.token;
    this.fail(span, `expected ${what}, found ${describe(this.token)}`, fix);
  }

  /** Runs a rule. If it fails, `recover` gets the index at which it began, and gives the result. */
  attempt<T>(rule: () => T, recover: (from: number) => T): T {
    const { index, height } = this;
    try {
      return rule();
    } catch (thrown) {
      if (thrown !== ABANDONED) throw thrown;
      this.height = height;
      const result = recover(index);
      if (this.atEnd()) this.lastErrorIndex = this.index;
      return result;
    }
  }

  // Limits

  /** Runs a rule that can contain itself. */
  nested<T>(rule: () => T): T {
    if (this.nesting >= MAX_NESTING) {
      this.refuse(
        `this is nested more than ${MAX_NESTING} levels deep`,
        "move the inner part to a variable or a function",
      );
    }
    this.nesting++;
    try {
      return this.subtree(() => {
        const result = rule();
        this.height++;
        return result;
      });
    } finally {
      this.nesting--;
    }
  }

  /** Runs a rule whose tree is measured apart from its siblings. */
  subtree<T>(rule: () => T): T {
    const siblings = this.height;
    this.height = 0;
    const result = rule();
    this.height = Math.max(this.height, siblings);
    return result;
  }

  /** Notes that a loop has put another node on top of the current `subtree`. */
  link(most: number): void {
    if (++this.height > most) {
      this.refuse(`this chain is more than ${most} links long`, "split it into several statements");
    }
  }

  private refuse(message: string, fix: string): never {
    if (!this.reportedLimit) this.error(this.token, message, fix);
    this.reportedLimit = true;
    this.abandon();
  }
}
