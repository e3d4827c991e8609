import { suggest } from "../../../text/suggest.ts";

/** Quotes a name that is unknown, and the known one that may have been meant. */
export function withHint(name: string, known: Iterable<string>): string {
  const meant = suggest(name, known);
  return meant === undefined ? `\`${name}\`` : `\`${name}\`; did you mean \`${meant}\`?`;
}
