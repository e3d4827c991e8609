// Types, and the parameter lists that functions, lambdas and loops share.
import type { Span } from "../source/source-file.ts";
import type { Parser } from "./parser.ts";
import { skipParameter } from "./recovery.ts";
import { RESERVED_WORDS, type Token } from "./token.ts";
import type { Name, Parameter, TypeSyntax } from "./tree.ts";

/** A type where nothing else can stand: after a `:`, after `extends`, or as an argument. */
export function parseType(parser: Parser): TypeSyntax {
  const first = parser.token;
  const isTypeof = parser.at("typeof") && parser.peek(1).kind === "name" && parser.take("typeof");
  const { module, name } = parseTypeName(parser);
  const args = parser.at("<") ? parseTypeArguments(parser) : [];
  if (parser.at("[") && parser.peek(1).text === "]" && !parser.token.startsLine) {
    parser.fail(parser.token, "GCL has no `[]` types", `write \`Array<${name.text}>\``);
  }
  const nullable = takeSymbol(parser, "?");
  return { module, name, args, nullable, isTypeof, ...parser.spanFrom(first) };
}

/** The type after `as` or `is`, where a `<` may be a comparison and a `?` a mistaken ternary. */
export function parseTypeInExpression(parser: Parser): TypeSyntax {
  const first = parser.token;
  const { module, name } = parseTypeName(parser);
  const afterArguments = parser.afterTypeArguments();
  const args = afterArguments !== undefined && !startsOperand(afterArguments) ? parseTypeArguments(parser) : [];
  const nullable = (parser.touchesPrevious() || !startsOperand(parser.peek(1))) && parser.take("?");
  return { module, name, args, nullable, isTypeof: false, ...parser.spanFrom(first) };
}

const WORDS_AFTER_AN_OPERAND = new Set(["as", "is", "limit", "skip", "sampling"]);

function startsOperand({ kind, text, startsLine }: Token): boolean {
  if (startsLine) return false;
  if (kind === "name") return !WORDS_AFTER_AN_OPERAND.has(text);
  return kind === "literal" || kind === "stringHead" || text === "(";
}

function parseTypeName(parser: Parser): { module: Name | undefined; name: Name } {
  if (parser.at("fn")) parser.expected("a type", "the type of a function is `function`");
  if (RESERVED_WORDS.has(parser.token.text) && !parser.at("null")) parser.expected("a type");
  const name = parser.word("a type");
  return parser.take("::") ? { module: name, name: parser.word("a type") } : { module: undefined, name };
}

export function parseTypeArguments(parser: Parser): TypeSyntax[] {
  return parser.nested(() => {
    const args: TypeSyntax[] = [];
    parser.expect("<");
    while (!takeSymbol(parser, ">")) {
      args.push(parseType(parser));
      if (!parser.take(",") && !parser.token.text.startsWith(">")) parser.expected("`,` or `>`");
    }
    return args;
  });
}

/** Takes a symbol that the lexer may have joined to the `=` after it. */
function takeSymbol(parser: Parser, symbol: "?" | ">"): boolean {
  if (!parser.at(`${symbol}=`)) return parser.take(symbol);
  parser.takeFirstCharacter();
  return true;
}

export function parseTypeParameters(parser: Parser): Name[] {
  return parser.take("<") ? parser.list(">", () => parser.word("a type parameter")) : [];
}

/** `: T`, if it is there. */
export function parseTypeAnnotation(parser: Parser): TypeSyntax | undefined {
  return parser.take(":") ? parseType(parser) : undefined;
}

/** Stands in for a type that could not be read: `any?` fits everything, so no further error follows from it. */
export function unreadableType({ start, end }: Span): TypeSyntax {
  return {
    module: undefined,
    name: { text: "any", start, end },
    args: [],
    nullable: true,
    isTypeof: false,
    start,
    end,
  };
}

export function parseParameters(parser: Parser): Parameter[] {
  parser.expect("(");
  const parameters: Parameter[] = [];
  do {
    if (parser.at(")")) break;
    const name = parser.variableName("a parameter's name");
    parameters.push({ name, type: parseParameterType(parser, name), ...parser.spanFrom(name) });
  } while (parser.take(","));
  parser.expect(")");
  return parameters;
}

function parseParameterType(parser: Parser, name: Name): TypeSyntax | undefined {
  return parser.attempt(
    () => {
      const type = parseTypeAnnotation(parser);
      if (parser.at("="))
        parser.fail(parser.token, "a parameter cannot have a default", "make it nullable, and use `?=`");
      if (!parser.at(",") && !parser.at(")")) parser.expected(type === undefined ? "`:`" : "`,` or `)`");
      return type;
    },
    () => {
      skipParameter(parser);
      return unreadableType(name);
    },
  );
}

/** `: T` after a function's parameters, if it is there. */
export function parseResult(parser: Parser): TypeSyntax | undefined {
  if (!parser.at("->")) return parseTypeAnnotation(parser);
  parser.error(parser.token, "a function's result follows a `:`", "write `:` instead of `->`");
  parser.advance();
  return parseType(parser);
}
