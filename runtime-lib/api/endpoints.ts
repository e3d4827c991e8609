// The functions that a program exposes, and the names that they go by.
import type { Program } from "../types/program.ts";
import type { Signature } from "../types/signature.ts";
import { fault } from "../values/error.ts";

export class Endpoint {
  /** `module::fn` or `module::Type::fn` */
  readonly name: string;
  /** The same with dots, for JSON-RPC and MCP. */
  readonly method: string;
  /** Where it answers; the first is the one that is published. */
  readonly paths: readonly string[];
  /** A caller needs one of them. */
  readonly permissions: readonly string[];
  /** The body is its only argument. */
  readonly takesBody: boolean;
  readonly dropsWrites: boolean;

  constructor(
    program: Program,
    readonly signature: Signature,
    readonly isLibrary: boolean,
  ) {
    const [ownPath] = signature.annotation("expose")!;
    const named = signature.annotation("permission") ?? [];
    this.name = signature.qualifiedName;
    this.method = this.name.replaceAll("::", ".");
    this.paths = ownPath ? [ownPath.replace(/^\/*/, "/")] : [`/${this.name}`, `/${this.name.replaceAll("::", "/")}`];
    this.permissions = named.length > 0 ? named : ["api"];
    this.takesBody = signature.annotation("json_direct_param") !== undefined && signature.parameters.length === 1;
    this.dropsWrites = program.dialect === 6 && !isLibrary && signature.annotation("write") === undefined;
  }

  /** Its `///` comment, less the lines about parameters. */
  get description(): string {
    return this.docLines
      .filter((line) => !line.startsWith("@param "))
      .join("\n")
      .trim();
  }

  describeParameter(name: string): string | undefined {
    const prefix = `@param ${name} `;
    return this.docLines
      .find((line) => line.startsWith(prefix))
      ?.slice(prefix.length)
      .trim();
  }

  hasTag(tag: string): boolean {
    return this.signature.annotation("tag")?.includes(tag) ?? false;
  }

  admits(permissions: ReadonlySet<string>): boolean {
    return this.permissions.some((permission) => permissions.has(permission));
  }

  private get docLines(): string[] {
    return (this.signature.spec.doc ?? "").split("\n").map((line) => line.trim());
  }
}

export class Endpoints {
  /** The project's own. */
  readonly own: readonly Endpoint[];
  /** These two hold the libraries' too, where the project has left the name free. */
  readonly byPath = new Map<string, Endpoint>();
  readonly byMethod = new Map<string, Endpoint>();

  constructor(program: Program) {
    this.own = ownEndpoints(program);
    const exposed = program.libraries.flatMap(({ signatures }) => signatures).filter(isExposed);
    for (const endpoint of [...exposed.map((signature) => new Endpoint(program, signature, true)), ...this.own]) {
      for (const path of endpoint.paths) this.claim(path, endpoint);
      this.byMethod.set(endpoint.method, endpoint).set(endpoint.paths[0].slice(1), endpoint);
    }
  }

  private claim(path: string, endpoint: Endpoint): void {
    const earlier = this.byPath.get(path);
    if (earlier?.isLibrary === false) {
      throw fault(`\`${earlier.name}\` and \`${endpoint.name}\` are both exposed at ${path}; give one another path`);
    }
    this.byPath.set(path, endpoint);
  }
}

export function ownEndpoints(program: Program): Endpoint[] {
  return program.functions.filter(isExposed).map((signature) => new Endpoint(program, signature, false));
}

function isExposed(signature: Signature): boolean {
  return signature.annotation("expose") !== undefined;
}
