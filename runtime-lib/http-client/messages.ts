// What passes between a blocked caller and the thread that does the exchange.

export interface Order {
  readonly method: string;
  readonly url: string;
  /** Names are in lower case. */
  readonly headers: readonly (readonly [string, string])[];
  readonly body?: string;
  /** For the whole exchange, redirects too. */
  readonly timeoutMs?: number;
  /** How long the server may say nothing. */
  readonly silenceMs: number;
  /** Where a successful answer's body goes, in place of memory. */
  readonly file?: string;
}

export interface Answer {
  readonly status: number;
  readonly headers: readonly (readonly [string, string])[];
  /** With its compression undone. */
  readonly body: Uint8Array;
}

export function isSuccess(status: number): boolean {
  return status >= 200 && status < 300;
}
