// Module variables, the roots of the graph.

import type { ByteReader } from "../store/encoding/bytes.ts";
import { LAST_DEFINITION, tagOf } from "../store/slots.ts";
import { builtin } from "../types/builtin.ts";
import type { Program } from "../types/program.ts";
import type { Type } from "../types/type.ts";
import { fault } from "../values/error.ts";
import type { NodeHandle } from "../values/handle.ts";
import { handleOf, Tag } from "./codec/tags.ts";
import type { Contents } from "./contents.ts";
import { current, enterGraph } from "./current.ts";
import { isContainer } from "./parts.ts";
import { type Definition, nameOfType } from "./types/definitions.ts";
import type { View } from "./view.ts";

/** A module variable. It can be read and written inside a transaction. */
export interface Variable<T> {
  value: T;
}

const declared = new WeakMap<Program, Root<unknown>[]>();

/**
 * Declares a module variable. `initial` gives its value when the graph has none for it yet. Without one it starts as
 * null, or in dialect 7 as an empty node if its type is a node type that is not nullable.
 */
export function variable<T>(
  program: Program,
  module: string,
  name: string,
  type: Type,
  initial?: () => T,
): Variable<T> {
  const startsAsNode = program.dialect === 7 && type.kind === "node" && !type.nullable;
  const root = new Root(
    program,
    `${module}::${name}`,
    type,
    initial ?? (startsAsNode ? () => emptyNode(type) as T : undefined),
  );
  declared.set(program, [...variablesOf(program), root]);
  return root;
}

function emptyNode(type: Type): NodeHandle {
  const view = enterGraph();
  return handleOf(type.def, type.def === builtin.node.def ? view.createNode(type, null) : view.createCollection(type));
}

export function variablesOf(program: Program): readonly Root<unknown>[] {
  return declared.get(program) ?? [];
}

/**
 * Gives every variable with an initial value that value, unless it has one. Otherwise that happens at the first read,
 * and two transactions that only read would conflict.
 */
export function initializeVariables(program: Program): void {
  for (const root of variablesOf(program)) root.initialize();
}

export class Root<T> implements Variable<T> {
  /** While this is the current stamp, `known` is the value and `id` the slot. */
  private stamp = 0;
  private known = null as T;
  private id = 0;
  private tag = 0;
  private isDeferred = false;
  private isInitializing = false;

  constructor(
    private readonly program: Program,
    /** `module::name` */
    readonly name: string,
    readonly type: Type,
    private readonly initial: (() => T) | undefined,
  ) {}

  get value(): T {
    return this.stamp === current.stamp ? this.known : this.load();
  }

  set value(value: T) {
    // A counter in a loop is written once, when the graph is.
    if (this.stamp === current.stamp && this.isDeferred && isPlain(value)) this.known = value;
    else this.store(value);
  }

  initialize(): void {
    if (this.initial !== undefined && !this.isInitializing && !this.hasValue(this.enter())) this.load();
  }

  writeNow(contents: Contents): void {
    if (this.isDeferred) this.write(contents, this.known);
  }

  private enter(): View {
    const view = enterGraph();
    if (view.program === this.program) return view;
    throw fault(`\`${this.name}\` belongs to another project than the transaction that is running`);
  }

  private load(): T {
    const view = this.enter();
    if (this.hasValue(view)) this.remember(this.read(view));
    else if (this.initial === undefined) this.remember(null as T);
    else this.store(this.computeInitial(this.initial));
    return this.known;
  }

  private computeInitial(initial: () => T): T {
    if (this.isInitializing) throw fault(`the initial value of \`${this.name}\` depends on itself`);
    this.isInitializing = true;
    try {
      return initial();
    } finally {
      this.isInitializing = false;
    }
  }

  /** A null from when the variable was nullable is no value, once it is not. */
  private hasValue(view: View): boolean {
    if (!this.locate(view)) return false;
    const { slots } = view.table;
    if (this.type.nullable || !slots.find(this.id) || slots.leaf.attachmentAt(slots.index) !== null) return true;
    const record = slots.valueAt(slots.leaf, slots.index) as ByteReader;
    const tag = tagOf(record.varint());
    return record.byte() !== Tag.null || !view.catalog.variable(tag).type.nullable;
  }

  private read({ table: { slots }, contents }: View): T {
    slots.find(this.id);
    const cell = contents.liveCell(slots.leaf, slots.index);
    if (cell !== null) return cell.value as T;
    const record = slots.valueAt(slots.leaf, slots.index) as ByteReader;
    return contents.decode(slots, this.id, tagOf(record.varint()), record, this.type.kind === "float") as T;
  }

  private store(value: T): void {
    const view = this.enter();
    if (this.stamp !== current.stamp) this.locate(view);
    this.tag = view.catalog.idOf(this, defineVariable);
    this.write(view.contents, value);
    if (!isPlain(value)) return;
    this.isDeferred = true;
    view.contents.defer(this);
  }

  private write(contents: Contents, value: T): void {
    this.remember(contents.setSlot(this.id, this.tag, value, this.type.kind === "float"));
  }

  private remember(value: T): void {
    this.known = value;
    this.stamp = current.stamp;
    this.isDeferred = false;
  }

  /** Sets `id` to the variable's slot, which is the first from its name's hash down that no other variable has. */
  private locate({ table: { slots }, catalog }: View): boolean {
    for (this.id = slotOfName(this.name); slots.find(this.id); this.id--) {
      const attached = slots.leaf.attachmentAt(slots.index) as { readonly tag: number } | null;
      const tag = attached?.tag ?? tagOf((slots.valueAt(slots.leaf, slots.index) as ByteReader).varint());
      if (catalog.variable(tag).name === this.name) return true;
    }
    return false;
  }
}

function isPlain(value: unknown): boolean {
  return typeof value !== "function" && !isContainer(value);
}

function defineVariable({ name, type }: Root<unknown>): Definition {
  return { kind: "variable", name, type: nameOfType(type) };
}

/** A slot that follows from the name is one that threads need not agree on. Two 32-bit FNV-1a hashes make 48 bits. */
function slotOfName(name: string): number {
  let low = 0x811c9dc5;
  let high = 0x01000193;
  for (let i = 0; i < name.length; i++) {
    low = Math.imul(low ^ name.charCodeAt(i), 0x01000193);
    high = Math.imul(high ^ name.charCodeAt(name.length - 1 - i), 0x01000193);
  }
  return LAST_DEFINITION - 1 - ((high >>> 16) * 2 ** 32 + (low >>> 0));
}
