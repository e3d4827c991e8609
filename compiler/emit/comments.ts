// Carries a function's comments and blank lines over to the generated code.
import type { SourceFile, Span } from "../source/source-file.ts";
import type { Comment, SyntaxTree } from "../syntax/tree.ts";

export class Comments {
  private readonly file: SourceFile;
  private readonly all: readonly Comment[];
  private next: number;

  /** Those from `start` on. Statements must then be given in the order of the source. */
  constructor({ file, comments }: SyntaxTree, start: number) {
    this.file = file;
    this.all = comments;
    this.next = firstFrom(comments, start);
  }

  /** The lines that stand before a statement. */
  before({ start }: Span, isFirst: boolean): string[] {
    const lines: string[] = [];
    const blankLineBefore = (offset: number): void => {
      if ((!isFirst || lines.length > 0) && this.followsBlankLine(offset)) lines.push("");
    };
    for (; this.all[this.next]?.start < start; this.next++) {
      blankLineBefore(this.all[this.next].start);
      lines.push(...this.linesOf(this.all[this.next]));
    }
    blankLineBefore(start);
    return lines;
  }

  /** The comment that ends a statement's last line, with a space before it. */
  after({ end }: Span): string {
    const comment = this.all[this.next];
    if (comment?.kind !== "line" || !/^[ \t;]*$/.test(this.file.text.slice(end, comment.start)) || comment.start < end)
      return "";
    this.next++;
    return ` ${this.linesOf(comment).join(" ")}`;
  }

  private followsBlankLine(offset: number): boolean {
    return /\n[ \t\r]*\n[ \t]*$/.test(this.file.text.slice(Math.max(0, offset - 200), offset));
  }

  /** As line comments, in which nothing can pass for a position mark or a directive to a tool. */
  private linesOf(comment: Comment): string[] {
    const text = this.file.slice(comment).replace(comment.kind === "block" ? /^\/\*+|\*+\/$/g : /^\/+/g, "");
    return text
      .trim()
      .split(/\s*[\r\n\u2028\u2029]\s*\*?\s*/)
      .map((line) => `// ${line.replace(/@(?=ts-|license|preserve)|(?<=\/\*)@|^[#@]/g, "\\$&")}`.trimEnd());
  }
}

function firstFrom(comments: readonly Comment[], offset: number): number {
  let low = 0;
  for (let high = comments.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (comments[middle].start < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}
