import { builtin } from "../../types/builtin.ts";
import type { Type, TypeDef } from "../../types/type.ts";
import { GclArray } from "../../values/array.ts";
import { asA } from "../../values/cast.ts";
import { toAny } from "../../values/float.ts";
import { enterGraph } from "../current.ts";
import { StoredNode } from "./stored-node.ts";

/** GCL's `node<T>`: one stored value. */
export class Node<T = unknown> extends StoredNode {
  static new<T>(type: Type, value: T = null as T): Node<T> {
    return new Node<T>(enterGraph().createNode(type, value));
  }

  static resolve_all(nodes: GclArray<Node | null>): GclArray<unknown> {
    const values = nodes.elements.map((element) => {
      const node = asA(element, Node);
      return node === null ? null : toAny(node.resolve(), node.$type.args[0]);
    });
    return new GclArray(builtin.Array, values);
  }

  get $def(): TypeDef {
    return builtin.node.def;
  }

  resolve(): T {
    return enterGraph().readNode(this.id, false) as T;
  }

  /** For generated code that reads a few fields at once and then drops the object, which may be a copy. */
  $glance(): T {
    return enterGraph().readNode(this.id, true) as T;
  }

  set(value: T): void {
    enterGraph().writeNode(this.id, value);
  }

  protected findType(): Type {
    return enterGraph().typeOfNode(this.id);
  }
}
