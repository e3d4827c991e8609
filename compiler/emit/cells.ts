// Calls of a `@cell` method at a literal position, such as `tensor.get([i, j])`. They become `tensor.get2(i, j)`,
// which builds no array and boxes no float.
import type { Expression } from "../check/typed.ts";
import { marked } from "../names/symbols.ts";
import { atom, type Code } from "./code.ts";
import { operand, receiver } from "./expressions.ts";
import type { Frame } from "./frame.ts";
import { mark } from "./layout.ts";

const MAX_INDEXES = 3;

/** `use` is what becomes of the result. `undefined` if `node` is no such call. */
export function cellCall(frame: Frame, node: Expression, use: "value" | "float" | "effect"): Code | undefined {
  if (node.kind !== "call" || !node.receiver || !marked(node.symbol, "cell")) return undefined;
  const [position, value] = node.args;
  if (position.kind !== "collection" || position.items.kind !== "list") return undefined;
  const indexes = position.items.items;
  const allInts = indexes.every(({ type }) => type.kind === "int" && type.nulls === "never");
  if (!allInts || indexes.length < 1 || indexes.length > MAX_INDEXES) return undefined;
  if (value && use !== "effect") return undefined;
  const bare = value?.kind === "convert" && value.how === "box" ? value.operand : value;
  const object = receiver(frame, node.receiver);
  const args = [...indexes, ...(bare ? [bare] : [])].map((arg) => operand(frame, arg));
  const name = `${node.symbol.name}${use === "float" ? "Float" : ""}${indexes.length}`;
  return atom(`${object}.${mark(node.span)}${name}(${args.join(", ")})`);
}
