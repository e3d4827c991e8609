// The four node collections. Their trees count their entries, so any page is found in logarithmic time.

import type { NodeKind } from "../../graph/codec/node-kind.ts";
import { kindOf, open, valueHere } from "../../graph/nodes/node-collection.ts";
import type { StoredNode } from "../../graph/nodes/stored-node.ts";
import { JsonError, parseJson } from "../../json/read.ts";
import type { Collection } from "../../store/collection.ts";
import { integerKey, type Key } from "../../store/tree/columns.ts";
import type { Leaf } from "../../store/tree/pages.ts";
import { Refusal } from "../../tasks/failure.ts";
import { builtin } from "../../types/builtin.ts";
import type { Type } from "../../types/type.ts";
import { toAny } from "../../values/float.ts";
import type { Search } from "../protocol.ts";
import { Container, type Matches, ranks, type Scale } from "./container.ts";
import { keyText, quotedText, typeText } from "./texts.ts";

/** No stored text has a greater code unit. */
const LAST_UNIT = "\uffff";

export class StoredEntries extends Container {
  private readonly kind: NodeKind;
  readonly type: string;
  readonly size: number;
  override readonly keyType: string;
  override readonly search: Search;
  /** Where the last entry was read, and the rank of its first. */
  private leaf: Leaf | null = null;
  private leafStart = 0;

  constructor(private readonly handle: StoredNode) {
    super();
    this.kind = kindOf(this.tree);
    this.type = typeText(this.kind.type);
    this.size = this.tree.size;
    this.keyType = typeText(this.kind.keyType);
    this.search = this.kind.keyForm === "string" ? "prefix" : "from";
  }

  /** Opened at each use, since reading any node may evict it. */
  get tree(): Collection {
    return open(this.handle);
  }

  get isGeo(): boolean {
    return this.kind.def === builtin.nodeGeo.def;
  }

  valueAt(rank: number): unknown {
    return toAny(valueHere(this.at(rank)), this.kind.valueType);
  }

  keyAt(rank: number): unknown {
    return toAny(this.kind.valueOfKey(this.at(rank).key), this.kind.keyType);
  }

  override nameAt(rank: number): string {
    return (this.kind.keyForm === "string" ? keyText : quotedText)(this.keyAt(rank));
  }

  override stepAt(rank: number): string {
    if (this.kind.keyForm === "string") return this.keyAt(rank) as string;
    const { key } = this.at(rank);
    return typeof key === "string" ? Buffer.from(key, "utf16le").toString("base64url") : String(key);
  }

  override rankOf(step: string): number {
    const key = this.keyOfStep(step);
    return key !== null && this.tree.find(key) ? this.tree.rank(key, false) : -1;
  }

  override find(text: string): Matches {
    const isPrefix = this.search === "prefix";
    const key = this.kind.keyToFind(isPrefix ? text : parseKey(text.trim(), this.kind.keyType.nonNull))!;
    const end = isPrefix ? this.tree.rank(key + LAST_UNIT.repeat(2), true) : this.size;
    return ranks(this.tree.rank(key, false), end);
  }

  override scale(): Scale | null {
    const { keyForm } = this.kind;
    if (keyForm !== "time" && keyForm !== "int") return null;
    return {
      axis: keyForm === "time" ? "time" : "index",
      xAt: (rank) => Number(this.at(rank).key),
      countBelow: (x) => this.tree.rank(integerKey(BigInt(Math.ceil(x))), false),
    };
  }

  private at(rank: number): Collection {
    const { tree } = this;
    const index = rank - this.leafStart;
    // A chart reads runs of neighbours, which need not each go down the tree. Nothing is written, so no leaf changes.
    if (this.leaf !== null && tree.leaf === this.leaf && index >= 0 && index < this.leaf.size) {
      tree.index = index;
    } else {
      tree.select(rank);
      this.leaf = tree.leaf;
      this.leafStart = rank - tree.index;
    }
    return tree;
  }

  private keyOfStep(step: string): Key | null {
    if (this.kind.keyForm === "string") return this.kind.keyToFind(step);
    if (this.kind.keyForm === "mixed") return Buffer.from(step, "base64url").toString("utf16le");
    return /^-?\d{1,19}$/.test(step) ? integerKey(BigInt(step)) : null;
  }
}

/** A key as a person writes it, or as it is shown: JSON, bare text, `(x, y)`, or `lat, lng`. */
function parseKey(text: string, type: Type): unknown {
  const [lat, lng] = text.split(",");
  if (type.kind === "node") text = text.replace("#", "").padStart(16, "0");
  const spellings =
    type.kind === "geo"
      ? [`{"lat":${lat},"lng":${lng}}`]
      : [text, JSON.stringify(text), text.replace(/^\((.*)\)$/, "[$1]")];
  for (const json of spellings) {
    try {
      const key = parseJson(json, type);
      if (key !== null) return key;
    } catch (error) {
      if (!(error instanceof JsonError)) throw error;
    }
  }
  throw new Refusal(400, `\`${text}\` is not a key of type \`${typeText(type)}\``);
}
