// JSON-RPC 2.0. The envelope is split, not parsed, so that arguments and ids keep every digit.
import type { Endpoints } from "../api/endpoints.ts";
import { JsonError, splitJson } from "../json/read.ts";
import type { Caller } from "./callers.ts";
import { type Exchange, errorForClient, statusOf } from "./exchange.ts";
import type { Invoker } from "./invoker.ts";
import { answerMcp, isMcpMethod } from "./mcp.ts";
import { Code, RpcError } from "./rpc-error.ts";

const MAX_BATCH = 100;
const CODE_OF_STATUS: Readonly<Record<number, number>> = { 400: Code.badParams, 401: Code.denied, 403: Code.denied };

type Envelope = ReturnType<typeof splitJson>;

export class RpcRequest {
  constructor(
    readonly endpoints: Endpoints,
    readonly invoker: Invoker,
    readonly exchange: Exchange,
    readonly caller: Caller,
  ) {}

  /** The JSON of the answer; null where there were only notifications. */
  async answer(body: Buffer): Promise<string | null> {
    let envelope: Envelope;
    try {
      envelope = splitJson(body);
    } catch (error) {
      if (!(error instanceof JsonError)) throw error;
      return failure("null", new RpcError(Code.badJson, error.message));
    }
    if (!Array.isArray(envelope)) return this.answerOne(envelope);
    if (envelope.length === 0 || envelope.length > MAX_BATCH) {
      return failure("null", new RpcError(Code.badRequest, `a batch has from 1 call to the limit of ${MAX_BATCH}`));
    }
    const answers: string[] = [];
    for (const part of envelope) {
      const answer = await this.answerOne(splitJson(part));
      if (answer !== null) answers.push(answer);
    }
    return answers.length === 0 ? null : `[${answers.join(",")}]`;
  }

  private async answerOne(envelope: Envelope): Promise<string | null> {
    const members = envelope instanceof Map ? envelope : new Map<string, string>();
    const [version, method, id, params = "null"] = ["jsonrpc", "method", "id", "params"].map((name) =>
      members.get(name),
    );
    const hasValidId = id === undefined || /^["\dn-]/.test(id);
    if (version !== '"2.0"' || !method?.startsWith('"') || !hasValidId || !/^[[{n]/.test(params)) {
      const expected = 'a call has `"jsonrpc": "2.0"`, a `method`, and as `params` an array or an object';
      return failure((hasValidId && id) || "null", new RpcError(Code.badRequest, expected));
    }
    try {
      const result = await this.call(JSON.parse(method), params === "null" ? "" : params);
      return id === undefined ? null : `{"jsonrpc":"2.0","id":${id},"result":${result}}`;
    } catch (thrown) {
      return id === undefined ? null : failure(id, thrown);
    }
  }

  private async call(method: string, params: string): Promise<string> {
    const { exchange, caller } = this;
    if (isMcpMethod(method)) return answerMcp(this, method, params);
    const endpoint = this.endpoints.byMethod.get(method);
    if (endpoint === undefined) throw new RpcError(Code.unknownMethod, `there is no exposed function \`${method}\``);
    return this.invoker.invoke({ exchange, caller, endpoint, body: params });
  }
}

function failure(id: string, thrown: unknown): string {
  const { code, message } =
    thrown instanceof RpcError
      ? thrown
      : { code: CODE_OF_STATUS[statusOf(thrown)] ?? Code.failed, message: errorForClient(thrown).message };
  return `{"jsonrpc":"2.0","id":${id},"error":${JSON.stringify({ code, message })}}`;
}
