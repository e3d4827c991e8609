// The listening socket, and its connections.
import type { IncomingMessage, Server, ServerResponse } from "node:http";
import type { AddressInfo, Socket } from "node:net";
import type { Endpoints } from "../api/endpoints.ts";
import type { Engine } from "../tasks/engine.ts";
import { Refusal, Stopped } from "../tasks/failure.ts";
import { fault } from "../values/error.ts";
import { errorJson, sendError } from "./exchange.ts";
import { mounts } from "./mounts.ts";
import type { ServerOptions } from "./options.ts";
import { Router } from "./router.ts";

/** A client that sends or takes nothing for this long is dropped. */
const STALL_MS = 60_000;
/** When the last call has been answered, uploads and downloads get this long to end. */
const GRACE_MS = 5000;

const LISTEN_FAILURES: Readonly<Record<string, string>> = {
  EADDRINUSE: "another program listens there; choose another with --port",
  EACCES: "that port needs privileges; choose another with --port",
  EADDRNOTAVAIL: "that is not an address of this machine; choose another with --host",
  ENOTFOUND: "there is no such host; choose another with --host",
};

export class HttpServer {
  /** The latest response of each connection. */
  private readonly responses = new WeakMap<Socket, ServerResponse>();
  private isStopping = false;

  private constructor(
    private readonly server: Server,
    private readonly router: Router,
    /** `http://host:port/` */
    readonly url: string,
  ) {
    const handle = (request: IncomingMessage, response: ServerResponse): void => this.handle(request, response);
    server.on("request", handle).on("checkContinue", handle).on("clientError", refuseMalformed);
    server.setTimeout(STALL_MS, (socket) => this.dropUnlessWaiting(socket));
  }

  static async listen(engine: Engine, endpoints: Endpoints, options: ServerOptions): Promise<HttpServer> {
    const { host, port } = options;
    // An upload may take any time, as long as it moves.
    const limits = { requestTimeout: 0, headersTimeout: STALL_MS, connectionsCheckingInterval: 1000 };
    const server = process.getBuiltinModule("node:http").createServer(limits);
    await new Promise<void>((resolve, reject) => {
      server.on("error", ({ code = "" }: NodeJS.ErrnoException) =>
        reject(fault(`cannot listen on ${host}:${port}: ${LISTEN_FAILURES[code] ?? code}`)),
      );
      server.listen({ host, port, backlog: 4096 }, resolve);
    });
    const bound = server.address() as AddressInfo;
    const url = `http://${host.includes(":") ? `[${host}]` : host}:${bound.port}/`;
    return new HttpServer(server, new Router(engine, endpoints, options, bound.address), url);
  }

  /** Where a person would start: at a library's pages, if there are any. */
  get frontPage(): string {
    const [mount] = mounts.keys();
    return mount === undefined ? this.url : `${this.url}${mount}/`;
  }

  /** Takes no new request, and answers those that run. */
  async close(): Promise<void> {
    this.isStopping = true;
    const closed = new Promise((resolve) => this.server.close(resolve));
    const sweeper = setInterval(() => this.server.closeIdleConnections(), 20);
    await this.router.invoker.close();
    const deadline = setTimeout(() => this.server.closeAllConnections(), GRACE_MS);
    await closed;
    clearInterval(sweeper);
    clearTimeout(deadline);
  }

  private handle(request: IncomingMessage, response: ServerResponse): void {
    this.responses.set(request.socket, response);
    if (!this.isStopping) void this.router.answer(request, response);
    else sendError(response.setHeader("connection", "close"), new Stopped("busy", "the server is stopping"));
  }

  /** Silence is no stall while it is the client that waits. */
  private dropUnlessWaiting(socket: Socket): void {
    const response = this.responses.get(socket);
    if (!response?.req.complete || response.headersSent) socket.destroy();
  }
}

function refuseMalformed({ code }: NodeJS.ErrnoException, socket: Socket): void {
  const [status, message] =
    code === "HPE_HEADER_OVERFLOW"
      ? [431, "the headers are over the limit of 16 KB"]
      : code === "ERR_HTTP_REQUEST_TIMEOUT"
        ? [408, "the headers did not arrive in time"]
        : [400, "the request is not valid HTTP"];
  if (!socket.writable || socket.bytesWritten > 0) return void socket.destroy();
  const body = errorJson(new Refusal(status, message));
  const head = `HTTP/1.1 ${status} Bad Request\r\nconnection: close\r\ncontent-type: application/json\r\ncontent-length: ${body.length}`;
  socket.end(`${head}\r\n\r\n${body}`, () => socket.destroy());
}
