/** JSON-RPC's own error codes, and two of ours. */
export const Code = {
  badJson: -32700,
  badRequest: -32600,
  unknownMethod: -32601,
  badParams: -32602,
  failed: -32000,
  denied: -32001,
} as const;

export class RpcError extends Error {
  constructor(
    readonly code: number,
    message: string,
  ) {
    super(message);
  }
}
