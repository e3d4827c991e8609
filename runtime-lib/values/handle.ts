import type { Type, TypeDef } from "../types/type.ts";
import type { int } from "./int.ts";

/** What the five node types share: an id that is passed and compared by value. The graph gives it meaning. */
export abstract class NodeHandle {
  declare readonly id: int;

  /** Which of the five it is. Unlike `$type`, this never reads the graph. */
  abstract get $def(): TypeDef;

  /** The type that the node was created with. */
  abstract get $type(): Type;
}
