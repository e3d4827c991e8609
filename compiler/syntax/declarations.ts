import { suggest } from "../source/suggest.ts";
import { parseExpression, parseExpressions } from "./expressions.ts";
import type { Parser } from "./parser.ts";
import { atDeclaration, skipDeclaration, skipStatement, skipToBody } from "./recovery.ts";
import { closeBrace, parseBlock, parseTypeAndValue } from "./statements.ts";
import { describe, type Token } from "./token.ts";
import type {
  Annotation,
  Declaration,
  Declared,
  EnumDeclaration,
  EnumEntry,
  Expression,
  FunctionDeclaration,
  Modifier,
  Name,
  TypeDeclaration,
  VariableDeclaration,
} from "./tree.ts";
import { parseParameters, parseResult, parseType, parseTypeParameters } from "./types.ts";

/** What stands before a declaration's keyword or name. */
type Preamble = Omit<Declared, "name">;

export interface ModuleItems {
  readonly pragmas: Annotation[];
  readonly uses: Name[];
  readonly declarations: Declaration[];
}

const MODIFIERS: ReadonlySet<string> = new Set<Modifier>(["private", "static", "abstract", "native"]);
/** These never annotate a declaration, so their `;` can be left out like a statement's. */
const ALWAYS_PRAGMAS = new Set(["include", "library"]);
const FOREIGN_KEYWORDS = new Map(
  Object.entries({ function: "fn", func: "fn", def: "fn", class: "type", struct: "type", let: "var", const: "var" }),
);

export function parseModule(parser: Parser): ModuleItems {
  const items: ModuleItems = { pragmas: [], uses: [], declarations: [] };
  while (!parser.atEnd()) {
    if (parser.take(";")) continue;
    parser.attempt(
      () => parseModuleItem(parser, items),
      (from) => skipDeclaration(parser, from),
    );
  }
  return items;
}

function parseModuleItem(parser: Parser, items: ModuleItems): void {
  if (parser.take("use")) {
    items.uses.push(parser.word("a module's name"));
    parser.endStatement();
    return;
  }
  const preamble = parsePreamble(parser, items.pragmas);
  if (preamble !== undefined) items.declarations.push(parseDeclaration(parser, preamble));
}

/** Gives nothing if what looked like an annotation turns out to be a pragma, which is added to `pragmas`. */
function parsePreamble(parser: Parser, pragmas?: Annotation[]): Preamble | undefined {
  const first = parser.token;
  const annotations: Annotation[] = [];
  const modifiers = new Set<Modifier>();
  let doc = first.doc;
  while (parser.at("@") || atModifier(parser)) {
    if (parser.at("@")) {
      const annotation = parseAnnotation(parser);
      if (pragmas !== undefined && (parser.take(";") || ALWAYS_PRAGMAS.has(annotation.name.text))) {
        for (const pragma of [...annotations, annotation]) pragmas.push(pragma);
        return undefined;
      }
      annotations.push(annotation);
    } else {
      const modifier = parser.token.text as Modifier;
      if (modifiers.has(modifier)) parser.error(parser.token, `\`${modifier}\` is written twice`);
      modifiers.add(modifier);
      parser.advance();
    }
    doc ??= parser.token.doc;
  }
  return { doc, annotations, modifiers, ...parser.spanFrom(first) };
}

/** A field or an enum entry may be named like a modifier. */
function atModifier(parser: Parser): boolean {
  const next = parser.peek(1);
  return MODIFIERS.has(parser.token.text) && (isMemberName(next) || next.text === "@");
}

function isMemberName({ kind, literal }: Token): boolean {
  return kind === "name" || (kind === "literal" && literal?.kind === "string");
}

function parseAnnotation(parser: Parser): Annotation {
  const first = parser.advance();
  const name = parser.word("an annotation's name");
  const args = parser.take("(") ? parseExpressions(parser, ")") : [];
  return { name, args, ...parser.spanFrom(first) };
}

function parseDeclaration(parser: Parser, preamble: Preamble): Declaration {
  switch (declarationKeyword(parser)) {
    case "fn":
    case "task":
      return parseFunction(parser, preamble);
    case "type":
      return parseTypeDeclaration(parser, preamble);
    case "enum":
      return parseEnum(parser, preamble);
    default: {
      parser.advance();
      const name = parser.variableName("a variable's name");
      return { kind: "variable", ...preamble, name, ...parseTypeAndValue(parser, name), ...parser.spanFrom(preamble) };
    }
  }
}

/** The keyword at the start of a declaration, or the one that was meant. */
function declarationKeyword(parser: Parser): string {
  const { token } = parser;
  const keywords = ["fn", "task", "type", "enum", "var"];
  if (keywords.includes(token.text)) return token.text;
  if (parser.at("}")) parser.fail(token, "this `}` closes nothing", "remove it, or add the missing `{`");
  const meant = FOREIGN_KEYWORDS.get(token.text) ?? suggest(token.text, keywords);
  if (meant === undefined || parser.peek(1).kind !== "name") {
    parser.fail(
      token,
      `expected a declaration, found ${describe(token)}`,
      "start it with `fn`, `type`, `enum` or `var`; statements go inside a function",
    );
  }
  parser.error(token, `GCL has no \`${token.text}\``, `write \`${meant}\``);
  return meant;
}

function parseFunction(parser: Parser, preamble: Preamble): FunctionDeclaration {
  const isTask = parser.advance().text === "task";
  const name = parser.memberName("a function's name");
  const typeParameters = parseTypeParameters(parser);
  const parameters = parseParameters(parser);
  const result = parser.attempt(
    () => {
      const type = parseResult(parser);
      if (!parser.at("{") && !parser.atStatementEnd()) parser.expected("`{`");
      return type;
    },
    (from) => {
      skipToBody(parser, from);
      return undefined;
    },
  );
  const body = parser.at("{") ? parseBlock(parser) : undefined;
  if (body === undefined) parser.take(";");
  return {
    kind: "function",
    ...preamble,
    name,
    isTask,
    typeParameters,
    parameters,
    result,
    body,
    ...parser.spanFrom(preamble),
  };
}

function parseTypeDeclaration(parser: Parser, preamble: Preamble): TypeDeclaration {
  parser.advance();
  const name = parser.word("a type's name");
  const typeParameters = parseTypeParameters(parser);
  const parent = parser.take("extends") ? parseType(parser) : undefined;
  const fields: VariableDeclaration[] = [];
  const methods: FunctionDeclaration[] = [];
  parseMembers(parser, (member) => {
    const isMethod = (parser.at("fn") || parser.at("task")) && isMemberName(parser.peek(1));
    if (isMethod) methods.push(parseFunction(parser, member));
    else fields.push(parseField(parser, member));
  });
  return { kind: "type", ...preamble, name, typeParameters, parent, fields, methods, ...parser.spanFrom(preamble) };
}

function parseField(parser: Parser, preamble: Preamble): VariableDeclaration {
  if (parser.at("var") && isMemberName(parser.peek(1))) {
    parser.error(parser.token, "a field is declared without `var`", "write `name: Type;`");
    parser.advance();
  }
  const name = parser.memberName("a field or a method");
  if (parser.at("(")) parser.fail(name, "a method starts with `fn`", "write `fn` before its name");
  return {
    kind: "variable",
    ...preamble,
    name,
    ...parseTypeAndValue(parser, name, endMember),
    ...parser.spanFrom(preamble),
  };
}

function parseEnum(parser: Parser, preamble: Preamble): EnumDeclaration {
  parser.advance();
  const name = parser.word("an enum's name");
  const entries: EnumEntry[] = [];
  parseMembers(parser, (entry) => {
    const name = parser.memberName("an entry's name");
    entries.push({ ...entry, name, value: parseEntryValue(parser), ...parser.spanFrom(entry) });
    if (parser.at("=")) parser.fail(parser.token, "an entry's value stands in parentheses", "write `name(value)`");
    endMember(parser);
  });
  return { kind: "enum", ...preamble, name, entries, ...parser.spanFrom(preamble) };
}

function parseEntryValue(parser: Parser): Expression | undefined {
  if (!parser.take("(") || parser.take(")")) return undefined;
  const value = parser.within(true, () => parseExpression(parser));
  parser.expect(")");
  return value;
}

/** The braces of a type or an enum, and what stands in them. */
function parseMembers(parser: Parser, member: (preamble: Preamble) => void): void {
  const brace = parser.token;
  parser.expect("{");
  while (!parser.at("}") && !parser.atEnd() && !(parser.lacksBrace && atTypeDeclaration(parser))) {
    if (parser.take(";")) continue;
    parser.attempt(
      () => member(parsePreamble(parser)!),
      (from) => skipStatement(parser, from),
    );
  }
  closeBrace(parser, brace);
}

function atTypeDeclaration(parser: Parser): boolean {
  return (parser.at("type") || parser.at("enum")) && atDeclaration(parser);
}

function endMember(parser: Parser): void {
  if (!parser.take(",")) parser.endStatement();
}
