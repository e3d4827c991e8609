// The library reference, as Markdown, from the declarations and their `///` comments.
import {
  annotation,
  type Declared,
  type FunctionSymbol,
  has,
  isVolatile,
  lineOf,
  type ModuleSymbol,
  membersOf,
  stringArguments,
  type TypeSymbol,
  type VariableSymbol,
} from "../names/symbols.ts";
import type * as syntax from "../syntax/tree.ts";

const NOTICE = "<!-- Written by `npm run docs` from the `.gcl` files under runtime-lib/. Edit those. -->";

/** The modules of each library, by the name that `@library` gives it. */
export type Libraries = ReadonlyMap<string, readonly ModuleSymbol[]>;

/** A signature and what is said of it. */
type Row = readonly [string, string];

/** Each page's text, by its file name. */
export function referencePages(libraries: Libraries): Map<string, string> {
  const pages = new Map([["README.md", indexPage(libraries)]]);
  for (const [library, modules] of libraries) {
    for (const module of modules) pages.set(`${module.name}.md`, modulePage(module, library));
  }
  return pages;
}

function indexPage(libraries: Libraries): string {
  const sections = [...libraries].flatMap(([library, modules]) => [
    `## ${library}`,
    availability(library),
    ...byName(modules).map(
      (module) => `**[${module.name}](${module.name}.md)**: ${contents(module, `${module.name}.md`)}`,
    ),
  ]);
  return page(["# Library reference", ...sections]);
}

function modulePage(module: ModuleSymbol, library: string): string {
  const functions = functionsOf(module).map((each) => functionRow(each));
  const unbuilt = membersOf(module).filter((member) => annotation(member, "later"));
  return page([
    `# ${module.name}`,
    `${availability(library)} [All modules](README.md)`,
    contents(module, ""),
    ...(functions.length > 0 ? ["## Functions", table("function", functions)] : []),
    ...typesOf(module).flatMap(typeSection),
    ...(unbuilt.length > 0 ? ["## Not built", `Naming one of these is an error: ${codeList(unbuilt)}.`] : []),
  ]);
}

function availability(library: string): string {
  return library === "std" ? "Every project has this library." : `Needs \`@library("${library}");\`.`;
}

function contents(module: ModuleSymbol, file: string): string {
  const titles = [...(functionsOf(module).length > 0 ? ["Functions"] : []), ...typesOf(module).map(({ name }) => name)];
  // Where two titles differ only by case, as `Date` and `date` would, the later anchor gets a number.
  const anchors = [module.name, ...titles].map((title) => title.toLowerCase());
  const links = titles.map((title, i) => {
    const earlier = anchors.slice(0, i + 1).filter((anchor) => anchor === anchors[i + 1]).length;
    return `[${title}](${file}#${anchors[i + 1]}${earlier > 0 ? `-${earlier}` : ""})`;
  });
  return links.join(", ");
}

function isListed(symbol: Declared): boolean {
  return !has(symbol, "private") && !annotation(symbol, "later");
}

function functionsOf(module: ModuleSymbol): FunctionSymbol[] {
  return byName(membersOf(module).filter((member) => member.kind === "function")).filter(isListed);
}

function typesOf(module: ModuleSymbol): TypeSymbol[] {
  return byName(membersOf(module).filter((member) => member.kind === "type")).filter(isListed);
}

function typeSection(type: TypeSymbol): string[] {
  const heading = [`## ${type.name}`, code(typeSignature(type)), type.syntax.doc ?? "", typeNotes(type)];
  if (type.syntax.kind === "enum") return [...heading, entryList(type.syntax.entries, type)];
  // A project cannot name a private parent, so its members are shown as the child's own.
  const owners = lineOf(type).filter((each) => each === type || has(each, "private"));
  const fields = owners.toReversed().flatMap((owner) => [...owner.fields, ...owner.statics]);
  const methods = owners.flatMap((owner) => owner.methods).filter(isListed);
  const rows = [
    ...fields.filter((field) => !(annotation(field, "hidden") && has(field, "private"))).map(fieldRow),
    ...methods.map((method) => functionRow(method, inheritedDoc(method))),
  ];
  return [...heading, rows.length > 0 ? table("member", rows) : ""];
}

function typeSignature(type: TypeSymbol): string {
  const { syntax: declaration, parent, file } = type;
  if (declaration.kind === "enum") return `enum ${type.name}`;
  const showsParent = declaration.parent && parent?.symbol && !has(parent.symbol, "private");
  const name = `${has(type, "abstract") ? "abstract " : ""}type ${type.name}${generics(declaration.typeParameters)}`;
  return showsParent ? `${name} extends ${file.slice(declaration.parent)}` : name;
}

function typeNotes(type: TypeSymbol): string {
  const hidden = type.parent?.symbol && has(type.parent.symbol, "private") ? type.parent.symbol : undefined;
  const bindings = hidden?.parameters.map(({ name }, i) => `Here \`${name}\` is \`${type.parent!.args[i].kind}\`.`);
  const heirs = byName(type.children.filter(isListed));
  return sentences([
    ...(bindings ?? []),
    heirs.length > 0 && `Extended by ${codeList(heirs)}.`,
    lineOf(type).some((each) => annotation(each, "resource")) && "It cannot be stored or cloned.",
    isVolatile(type) && "It cannot be stored.",
  ]);
}

function entryList(entries: readonly syntax.EnumEntry[], { file }: TypeSymbol): string {
  const rows = entries.map(
    ({ name, value, doc }): Row => [`${name.text}${value ? `(${file.slice(value)})` : ""}`, doc ?? ""],
  );
  return rows.some(([, doc]) => doc !== "") ? table("entry", rows) : rows.map(([entry]) => code(entry)).join(", ");
}

function fieldRow(field: VariableSymbol): Row {
  const { type, value, doc } = field.syntax;
  const modifiers = (["private", "static"] as const).filter((modifier) => has(field, modifier));
  const signature = `${field.name}${type ? `: ${field.file.slice(type)}` : ""}${value ? ` = ${field.file.slice(value)}` : ""}`;
  const [name6] = stringArguments(annotation(field, "name6"));
  return [[...modifiers, signature].join(" "), sentences([doc, name6 && `Dialect 6 calls it \`${name6}\`.`])];
}

function functionRow(symbol: FunctionSymbol, fallbackDoc?: string): Row {
  const { typeParameters, parameters, result, doc = fallbackDoc } = symbol.syntax;
  const modifiers = (["static", "abstract"] as const).filter((modifier) => has(symbol, modifier));
  const list = parameters.map(({ name, type }) => (type ? `${name.text}: ${symbol.file.slice(type)}` : name.text));
  const signature = `${symbol.name}${generics(typeParameters)}(${list.join(", ")})${result ? `: ${symbol.file.slice(result)}` : ""}`;
  const permissions = stringArguments(annotation(symbol, "permission")).map(code).join(" or ");
  return [
    [...modifiers, "fn", signature].join(" "),
    sentences([
      doc,
      annotation(symbol, "expose") && `Exposed over HTTP${permissions && `, with the permission ${permissions}`}.`,
    ]),
  ];
}

function inheritedDoc({ owner, name }: FunctionSymbol): string | undefined {
  const methods = owner
    ? lineOf(owner)
        .slice(1)
        .flatMap((ancestor) => ancestor.methods)
    : [];
  return methods.find((method) => method.name === name && method.syntax.doc)?.syntax.doc;
}

function generics(parameters: readonly syntax.Name[]): string {
  return parameters.length > 0 ? `<${parameters.map(({ text }) => text).join(", ")}>` : "";
}

/** Without regard to case or to the machine's locale. Overloads keep their order. */
function byName<T extends { readonly name: string }>(items: readonly T[]): T[] {
  return items.toSorted((a, b) => {
    const [first, second] = [a.name.toLowerCase(), b.name.toLowerCase()];
    return Number(first > second) - Number(first < second);
  });
}

function table(title: string, rows: readonly Row[]): string {
  const cell = (text: string): string => text.replace(/\s*\n\s*/g, " ").replaceAll("|", "\\|");
  const lines = rows.map(([signature, doc]) => `| ${cell(code(signature))} | ${cell(doc)} |`);
  return [`| ${title} | |`, "| --- | --- |", ...lines].join("\n");
}

function sentences(parts: readonly (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(" ");
}

function code(text: string): string {
  return `\`${text}\``;
}

function codeList(symbols: readonly Declared[]): string {
  return symbols.map(({ name }) => code(name)).join(", ");
}

function page(blocks: readonly string[]): string {
  return `${[NOTICE, ...blocks].filter((block) => block !== "").join("\n\n")}\n`;
}
