export interface ServerOptions {
  readonly host: string;
  readonly port: number;
  /** The user that every request counts as, if any. */
  readonly userId: number | null;
  /** 0 for none. */
  readonly timeoutMs: number;
  readonly validityMs: number;
  readonly maxBody: number;
  readonly maxUpload: number;
  readonly webroot: string;
  /** The other sites that may call. */
  readonly origins: readonly string[];
}
