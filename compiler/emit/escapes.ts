// Finds the stored objects that need not be live. Keeping an object live costs far more than making it, because it
// then outlives the collector's young generation. That is wasted on one that is only read from and then dropped (a
// glance), and on a literal that goes into the graph and that nothing else refers to (an unshared value).
import type { Expression, Local, Statement } from "../check/typed.ts";
import { lineOf, marked, type VariableSymbol } from "../names/symbols.ts";

type Node = Expression | Statement;

/** One occurrence of a node. The same node may occur twice. */
interface Place {
  readonly node: Node;
  readonly parent: Place | undefined;
}

/** What a piece of code may do to objects: assign these fields, or anything at all. */
type Effects = ReadonlySet<VariableSymbol> | "unknown";

/** The properties in which a node has others. */
type ChildKey<N = Node> = N extends unknown
  ? { [K in keyof N]-?: [Extract<N[K], Node | readonly (string | Node)[]>] extends [never] ? never : K }[keyof N]
  : never;

const LISTED_KEYS = [
  ...(["operand", "object", "receiver", "args", "items", "parts", "left", "right", "target", "value"] as const),
  ...(["first", "last", "initial", "condition", "step", "body", "consequent", "alternate", "handler"] as const),
  ...(["cleanup", "expression", "error"] as const),
];
/** A use that went unseen would lose a write, so this compiles only while the list is complete. */
const CHILD_KEYS: ChildKey extends (typeof LISTED_KEYS)[number] ? Set<string> : never = new Set(LISTED_KEYS);
const IMMUTABLE = ["null", "bool", "int", "float", "char", "String", "time", "duration", "geo", "enum", "node"];
const LOOPS = ["for", "while", "doWhile"];
const STORING = ["new", "newAt", "set", "setAt", "add"];

export class Escapes {
  private readonly places = new Map<Node, Place[]>();
  private readonly uses = new Map<Local, Place[]>();
  private readonly declarations = new Map<Local, Place>();
  private readonly effects = new Map<Node, Effects>();

  constructor(body: readonly Statement[] = []) {
    if (body.length > 0) this.visit({ kind: "block", body, span: body[0].span }, undefined);
  }

  /** Whether `node` takes an object from the graph, as `*n` or as a loop's value, only to glance at it. */
  isGlance(node: Expression): boolean {
    const places = this.places.get(node);
    if (places === undefined || node.type.kind !== "object" || !takesFromGraph(node)) return false;
    return places.every((place) => this.fieldsRead(place) !== undefined);
  }

  /** Whether `argument` of `call` is a value that only the graph will have, given that the call's result is dropped. */
  isUnshared(call: Expression & { kind: "call" }, argument: Expression, use: "value" | "effect"): boolean {
    const { symbol } = call;
    if (!symbol.owner || !marked(symbol.owner, "builtin") || !STORING.includes(symbol.name)) return false;
    if ((call.receiver ?? call).type.kind !== "node" || (call.receiver && use === "value")) return false;
    return argument === call.args.at(-1) && !isImmutable(stored(argument)) && this.isFresh(stored(argument));
  }

  private visit(node: Node, parent: Place | undefined): void {
    const place = { node, parent };
    append(this.places, node, place);
    if (node.kind === "local") append(this.uses, node.local, place);
    if (node.kind === "declare") this.declarations.set(node.local, place);
    for (const child of childrenOf(node)) this.visit(child, place);
  }

  /** The fields through which the object at `place` is read, if all that ever comes of it is immutable values. */
  private fieldsRead({ node, parent }: Place): VariableSymbol[] | undefined {
    const user = parent?.node;
    if (user?.kind === "convert" || user?.kind === "nonNull") return this.fieldsRead(parent!);
    if (user?.kind === "operator" && user.operator.endsWith("==") && user.right.type.kind === "null") return [];
    if (user?.kind === "declare" && user.value === node)
      return this.fieldsReadThrough(user.local, parent!.parent!.node);
    const grandparent = parent?.parent?.node;
    if (user?.kind !== "field" || (grandparent?.kind === "assign" && grandparent.target === user)) return undefined;
    const further = isImmutable(user) ? [] : this.fieldsRead(parent!);
    return further && [user.symbol, ...further];
  }

  /** While a local holds a copy, nothing may change those fields in the stored object. */
  private fieldsReadThrough(local: Local, scope: Node): VariableSymbol[] | undefined {
    const effects = this.effectsOf(scope);
    if (effects === "unknown") return undefined;
    const fields: VariableSymbol[] = [];
    for (const use of this.uses.get(local) ?? []) {
      const read = this.fieldsRead(use);
      if (read === undefined || read.some((field) => effects.has(field))) return undefined;
      fields.push(...read);
    }
    return fields;
  }

  private effectsOf(node: Node): Effects {
    let effects = this.effects.get(node);
    if (effects === undefined) {
      const inner = childrenOf(node).map((child) => this.effectsOf(child));
      const assigned = node.kind === "assign" && node.target.kind === "field" ? [node.target.symbol] : [];
      effects =
        mayDoAnything(node) || inner.includes("unknown")
          ? "unknown"
          : new Set([...assigned, ...inner.flatMap((fields) => [...(fields as ReadonlySet<VariableSymbol>)])]);
      this.effects.set(node, effects);
    }
    return effects;
  }

  /** Whether nothing but this expression refers to its value, or to any object within that. */
  private isFresh(given: Expression): boolean {
    const node = unconverted(given);
    if (isImmutable(node)) return true;
    if (node.kind === "object") return node.fields.every(([, value]) => this.isFresh(value));
    if (node.kind === "collection") return this.isFresh(node.items);
    if (node.kind === "list") return node.items.every((item) => this.isFresh(item));
    if (node.kind !== "local") return false;
    const declaration = this.declarations.get(node.local);
    const uses = this.uses.get(node.local) ?? [];
    if (declaration?.node.kind !== "declare" || uses.length !== 1) return false;
    for (let place = uses[0].parent; place !== declaration.parent; place = place.parent) {
      if (place === undefined || LOOPS.includes(place.node.kind)) return false;
    }
    return !isLoopVariable(declaration) && this.isFresh(declaration.node.value);
  }
}

function append<K>(lists: Map<K, Place[]>, key: K, place: Place): void {
  if (!lists.has(key)) lists.set(key, []);
  lists.get(key)!.push(place);
}

function childrenOf(node: Node): Node[] {
  if (node.kind === "object") return node.fields.map(([, value]) => value);
  if (node.kind === "record") return node.members.map(([, value]) => value);
  const parts: unknown[] = [];
  for (const key in node) {
    if (!CHILD_KEYS.has(key)) continue;
    const part: unknown = node[key as keyof Node];
    if (!Array.isArray(part)) parts.push(part);
    else for (const item of part) parts.push(item);
  }
  return parts.filter((part) => typeof part === "object" && part !== null) as Node[];
}

function isLoopVariable({ node, parent }: Place): boolean {
  return parent?.node.kind === "for" && parent.node.initial === node;
}

function unconverted(node: Expression): Expression {
  return node.kind === "convert" || node.kind === "nonNull" ? unconverted(node.operand) : node;
}

/** The value in an argument, without the check against the node's type argument. */
function stored(argument: Expression): Expression {
  const node = unconverted(argument);
  return node.kind === "helper" && node.name === "toSlot" ? unconverted(node.args[2]) : node;
}

function isImmutable(node: Expression): boolean {
  return node.kind !== "list" && IMMUTABLE.includes(unconverted(node).type.kind);
}

function takesFromGraph(node: Expression): boolean {
  if (node.kind === "call") return node.symbol.owner?.name === "node" && marked(node.symbol, "deref") !== undefined;
  if (node.kind !== "property" || node.name !== "value" || node.object.kind !== "local") return false;
  const [cursor] = node.object.local.values;
  return cursor?.kind === "method" && cursor.name === "$walk" && cursor.object.type.kind === "node";
}

/** Whether a node itself can run code that assigns a field of some object. */
function mayDoAnything(node: Node): boolean {
  switch (node.kind) {
    case "call": {
      if (node.symbol.module.origin !== "builtin") return true;
      // Arrays, maps and nodes hold objects, but never change them.
      if (/^(Array|Map|node(Time|List|Geo|Index)?)$/.test(node.symbol.owner?.name ?? "")) return false;
      return ![...(node.receiver ? [node.receiver] : []), ...node.args].every(isImmutable);
    }
    case "object":
      return lineOf(node.type.symbol!).some(({ fields }) => fields.some(({ syntax }) => syntax.value));
    case "variable":
      return node.symbol.owner === undefined && node.symbol.syntax.value !== undefined;
    case "helper":
      return node.name.startsWith("dynamic.");
    case "method":
      return node.name !== "next" && node.name !== "$walk";
    case "assign":
      return node.target.kind === "property";
    default:
      return false;
  }
}
