import { fault } from "../../values/error.ts";
import { edit } from "../../values/ownership.ts";
import type { Snapshot } from "./machine/snapshot.ts";
import { ComputeStateBase } from "./state.gen.ts";

const MARK = "gclc-state";

export class ComputeState extends ComputeStateBase {
  static new(): ComputeState {
    return new ComputeState({});
  }

  /** Only text that ends in its own checksum is read, so that a cut or edited file never becomes wrong weights. */
  static $parse(text: string): Snapshot {
    const [mark, index = "", numbers = "", check, ...rest] = text.trim().split(":");
    if (mark !== MARK) throw fault("the text is not a state from `saveStateString`");
    const snapshot = { index: Buffer.from(index, "base64").toString(), numbers: Buffer.from(numbers, "base64") };
    if (rest.length > 0 || check !== checksum(snapshot)) throw fault("the state's text is damaged or cut short");
    return snapshot;
  }

  static $text(snapshot: Snapshot): string {
    const { index, numbers } = snapshot;
    const digits = Buffer.from(numbers.buffer, numbers.byteOffset, numbers.length).toString("base64");
    return [MARK, Buffer.from(index).toString("base64"), digits, checksum(snapshot)].join(":");
  }

  override toString(): string {
    return ComputeState.$text(this.$snapshot());
  }

  $snapshot(): Snapshot {
    if (this.index === null) throw fault("the `ComputeState` is empty: call `saveState` with it first");
    return { index: this.index, numbers: this.numbers as Uint8Array };
  }

  $hold({ index, numbers }: Snapshot): void {
    this.index = edit(this, index);
    this.numbers = numbers;
  }
}

/** FNV-1a */
function checksum({ index, numbers }: Snapshot): string {
  let hash = 0x811c9dc5;
  for (const bytes of [Buffer.from(index), numbers]) {
    for (let i = 0; i < bytes.length; i++) hash = Math.imul(hash ^ bytes[i], 0x01000193);
  }
  return (hash >>> 0).toString(16);
}
