import { SourceFile } from "../../../compiler/source/source-file.ts";
import { parse } from "../../../compiler/syntax/parse.ts";

export const parseText = (text) => parse(new SourceFile("test.gcl", text));

/** Each diagnostic as `line:column message`. */
export function problems(text) {
  return parseText(text)
    .diagnostics.toSorted((a, b) => a.span.start - b.span.start)
    .map(({ file, span, message }) => `${Object.values(file.positionAt(span.start)).join(":")} ${message}`);
}

export function cleanTree(text) {
  expect(problems(text)).toEqual([]);
  return parseText(text).tree;
}

export const statements = (body) => cleanTree(`fn f() {\n${body}\n}`).declarations[0].body.statements;
export const expression = (text) => statements(`return ${text};`)[0].value;

export function showType({ module, name, args, nullable, isTypeof }) {
  const written = `${module ? `${module.text}::` : ""}${name.text}${args.length ? `<${args.map(showType)}>` : ""}`;
  return `${isTypeof ? "typeof " : ""}${written}${nullable ? "?" : ""}`;
}

/** An expression with every operator in parentheses. */
export function show(node) {
  const mark = node?.optional ? "?" : "";
  switch (node?.kind) {
    case undefined:
      return "";
    case "name":
      return node.name.text;
    case "binary":
      return `(${show(node.left)} ${node.operator} ${show(node.right)})`;
    case "assign":
      return `(${show(node.target)} ${node.operator} ${show(node.value)})`;
    case "as":
    case "is":
      return `(${show(node.operand)} ${node.kind} ${showType(node.type)})`;
    case "unary":
      return `(${node.operator}${show(node.operand)})`;
    case "update":
      return node.prefix ? `(${node.operator}${show(node.target)})` : `(${show(node.target)}${node.operator})`;
    case "nonNull":
      return `(${show(node.operand)}!!)`;
    case "member":
      return `${show(node.object)}${mark}${node.arrow ? "->" : "."}${node.name.text}`;
    case "index":
      return `${show(node.object)}${mark}[${show(node.index)}]`;
    case "call":
      return `${show(node.callee)}(${node.args.map(show)})`;
    case "path":
      return `«${showType(node.qualifier)}»::${node.name.text}`;
    case "object": {
      const entries = node.entries.map(({ key, value }) => (key ? `${show(key)}:${show(value)}` : show(value)));
      return `«${node.type ? showType(node.type) : ""}»{${entries}}`;
    }
    case "array":
      return `[${node.elements.map(show)}]`;
    case "tuple":
      return `tuple(${show(node.x)},${show(node.y)})`;
    case "parentheses":
      return show(node.inner);
    case "template":
      return `template(${node.parts.map((part) => (typeof part === "string" ? JSON.stringify(part) : show(part)))})`;
    default:
      return "value" in node ? String(node.value) : node.kind;
  }
}
