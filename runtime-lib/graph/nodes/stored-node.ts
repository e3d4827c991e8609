import type { Type } from "../../types/type.ts";
import { NodeHandle } from "../../values/handle.ts";
import type { int } from "../../values/int.ts";
import { enterGraph } from "../current.ts";

/** A handle holds nothing of its node but the id, so it is valid in every transaction and keeps nothing in memory. */
export abstract class StoredNode extends NodeHandle {
  #type: Type | null = null;

  constructor(override readonly id: int) {
    super();
  }

  get $type(): Type {
    this.#type ??= enterGraph().typeOfNode(this.id, this.$def);
    return this.#type;
  }
}
