import type { Type } from "../../types/type.ts";
import { fault } from "../../values/error.ts";
import { append, elementAt, removeAll, sizeOf, takeAt } from "./element-list.ts";
import { QueueBase, StackBase } from "./queue.gen.ts";

export class Queue<T = unknown> extends QueueBase<T> {
  static new<T>(type: Type): Queue<T> {
    return new Queue<T>({}, type);
  }

  push(value: T): void {
    const capacity = this.capacity ?? Infinity;
    if (capacity < 1) throw fault(`the \`capacity\` of a Queue must be at least 1, not ${capacity}`);
    append(this, value);
    while (sizeOf(this) > capacity) takeAt(this, 0);
  }

  pop(): T | null {
    return takeAt(this, 0);
  }

  front(): T | null {
    return elementAt(this, 0);
  }

  back(): T | null {
    return elementAt(this, sizeOf(this) - 1);
  }

  clear(): void {
    removeAll(this);
  }
}

export class Stack<T = unknown> extends StackBase<T> {
  static new<T>(type: Type): Stack<T> {
    return new Stack<T>({}, type);
  }

  push(value: T): void {
    append(this, value);
  }

  pop(): T | null {
    return takeAt(this, sizeOf(this) - 1);
  }

  first(): T | null {
    return elementAt(this, sizeOf(this) - 1);
  }

  last(): T | null {
    return elementAt(this, 0);
  }

  clear(): void {
    removeAll(this);
  }
}
