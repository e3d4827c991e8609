import type { Local } from "../check/typed.ts";
import { slotIndex, type TypeParameter } from "../names/symbols.ts";
import { ANY, instanceOf, type Type } from "../names/types.ts";
import type { Comments } from "./comments.ts";
import { Escapes } from "./escapes.ts";
import { typeName, variableName } from "./names.ts";
import type { Output } from "./output.ts";
import { Ranges } from "./ranges.ts";

/** What is known while one function, or one initialiser, is written. */
export class Frame {
  /** Its number among the file's frames. */
  readonly id: number;
  readonly ranges = new Ranges();
  comments: Comments | undefined;
  escapes = new Escapes();
  /** The temporaries that are assigned inside expressions, and so are declared at the top. */
  readonly hoisted: Local[] = [];
  private readonly names = new Map<Local, string>();
  private readonly counts = new Map<string, number>();

  constructor(
    readonly output: Output,
    /** Those that arrive as arguments; any other is `this`'s. */
    private readonly typeParameters: readonly TypeParameter[] = [],
    /** Whether the function's TypeScript result has `| null` although its GCL result has no `?`. */
    readonly admitsNull = false,
    readonly returnsValue = true,
  ) {
    this.id = output.frameCount++;
  }

  nameOf(local: Local): string {
    let name = this.names.get(local);
    if (name === undefined) {
      name = variableName(local.name);
      if (local.role === "temporary" || local.shadows || this.output.ownNames.has(name)) {
        this.counts.set(name, (this.counts.get(name) ?? 0) + 1);
        name = `${name}$${this.counts.get(name)}`;
      }
      this.names.set(local, name);
    }
    return name;
  }

  typeOf(local: Local): string {
    return this.ranges.ofLocal(local) ? "number" : this.output.type(local.type);
  }

  declarations(): string[] {
    return this.hoisted.map((local) => `let ${this.nameOf(local)}: ${this.typeOf(local)};`);
  }

  /** The run-time `Type` of a type that may mention type parameters. */
  descriptor(type: Type): string {
    if (!isOpen(type)) return this.output.descriptor(type);
    const base = type.parameter
      ? this.parameterDescriptor(type.parameter)
      : `${this.output.descriptor(instanceOf(type.symbol!))}.of(${type.args.map((arg) => this.descriptor(arg)).join(", ")})`;
    return type.nulls === "maybe" ? `${base}.orNull` : base;
  }

  /** The hidden parameters of a function whose body needs its type arguments. */
  hiddenParameters(): { name: string; type: string; initializer: string }[] {
    const type = this.output.runtime("Type", true);
    const initializer = this.output.descriptor(ANY);
    return this.typeParameters.map((parameter) => ({ name: this.parameterDescriptor(parameter), type, initializer }));
  }

  private parameterDescriptor(parameter: TypeParameter): string {
    return this.typeParameters.includes(parameter)
      ? `${typeName(parameter.name)}$type`
      : `this.$type.slots[${slotIndex(parameter)}]`;
  }
}

function isOpen(type: Type): boolean {
  return type.parameter !== undefined || (type.symbol !== undefined && type.args.some(isOpen));
}
