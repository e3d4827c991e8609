import { braces } from "./layout.ts";

/** The imports of one generated file. A name that the file has a use of its own for is imported under another. */
export class Imports {
  private readonly bySource = new Map<string, Map<string, { local: string; typeOnly: boolean }>>();
  private readonly taken: Set<string>;

  constructor(ownNames: Iterable<string>) {
    this.taken = new Set(ownNames);
  }

  /** The local name of an export; `*` is the whole module, which `preferred` then names. */
  use(source: string, name: string, typeOnly = false, preferred: string = name): string {
    const names = this.bySource.get(source) ?? new Map<string, { local: string; typeOnly: boolean }>();
    this.bySource.set(source, names);
    const entry = names.get(name) ?? { local: this.freeName(preferred), typeOnly };
    entry.typeOnly &&= typeOnly;
    names.set(name, entry);
    return entry.local;
  }

  /** The sources that have to be loaded. */
  valueSources(): string[] {
    return [...this.bySource]
      .filter(([, names]) => [...names.values()].some(({ typeOnly }) => !typeOnly))
      .map(([source]) => source);
  }

  /** Packages first, then files; one declaration a line. */
  declarations(): string[] {
    const order = (source: string): string => `${source.startsWith(".") ? 1 : 0}${source}`;
    const sources = [...this.bySource].sort(([a], [b]) => (order(a) < order(b) ? -1 : 1));
    return sources.flatMap(([source, names]) => {
      const from = JSON.stringify(source);
      const whole = names.get("*");
      const named = [...names]
        .filter(([name]) => name !== "*")
        .sort(([a], [b]) => (a.toLowerCase() < b.toLowerCase() ? -1 : 1));
      const allTypes = named.every(([, { typeOnly }]) => typeOnly);
      const list = named.map(
        ([name, { local, typeOnly }]) =>
          `${typeOnly && !allTypes ? "type " : ""}${name}${local === name ? "" : ` as ${local}`}`,
      );
      return [
        ...(whole ? [`import * as ${whole.local} from ${from};`] : []),
        ...(list.length > 0
          ? [`import ${allTypes ? "type " : ""}${braces(list, 90 - from.length)} from ${from};`]
          : []),
      ];
    });
  }

  /** Reserves a name for the file. */
  freeName(preferred: string): string {
    let name = preferred;
    while (this.taken.has(name)) name = `$${name}`;
    this.taken.add(name);
    return name;
  }
}
