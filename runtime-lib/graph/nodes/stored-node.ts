import type { Type } from "../../types/type.ts";
import { NodeHandle } from "../../values/handle.ts";
import type { int } from "../../values/int.ts";

/** A handle holds nothing of its node but the id, so it is valid in every transaction and keeps nothing in memory. */
export abstract class StoredNode extends NodeHandle {
  #type: Type | null = null;

  constructor(override readonly id: int) {
    super();
  }

  get $type(): Type {
    this.#type ??= this.findType();
    return this.#type;
  }

  protected abstract findType(): Type;
}
