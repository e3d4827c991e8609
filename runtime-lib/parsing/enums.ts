import { plainSpelling } from "../types/names.ts";
import type { GclEnum, TypeDef } from "../types/type.ts";
import { unbox } from "../values/float.ts";

/** Finds an entry by its name, else by its value, else by either in any letter case. */
export function entryFinder(def: TypeDef): (text: string) => GclEnum | undefined {
  const exact = new Map<string, GclEnum>();
  const folded = new Map<string, GclEnum | undefined>();

  function learn(text: string, entry: GclEnum): void {
    if (exact.has(text)) return;
    exact.set(text, entry);
    // Where two entries differ only in case, a third spelling could mean either.
    const key = fold(text);
    folded.set(key, folded.has(key) && folded.get(key) !== entry ? undefined : entry);
  }

  for (const entry of def.entries) learn(entry.name, entry);
  for (const entry of def.entries) {
    if (entry.value !== null) learn(String(unbox(entry.value)), entry);
    if (def.spec.spellings) learn(plainSpelling(entry.name), entry);
    // Dialect 6 spells the names of time zones so.
    learn(entry.name.replace(/[/-]/g, "_").replace("+", "x"), entry);
    learn(`${def.name}::${entry.name}`, entry);
  }
  return (text) => exact.get(text) ?? folded.get(fold(text));
}

/** Some systems save `é` as two code points, and some keyboards type letters at full width. */
function fold(text: string): string {
  return text.normalize("NFKC").toLowerCase();
}

/** What an enum takes, for a message. */
export function entryList(def: TypeDef): string {
  const names = def.entries.slice(0, 8).map((entry) => entry.name);
  return `an entry of \`${def.name}\` (${names.join(", ")}${def.entries.length > names.length ? ", …" : ""})`;
}
