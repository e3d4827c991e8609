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

const MALFORMED: Readonly<Record<string, readonly [status: number, message: string]>> = {
  HPE_HEADER_OVERFLOW: [431, "the headers are over the limit of 16 KB"],
  ERR_HTTP_REQUEST_TIMEOUT: [408, "the headers did not arrive in time"],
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
    server.on("request", handle).on("checkContinue", handle);
    server.on("clientError", (error, socket) => this.refuseMalformed(error, socket as Socket));
    server.setTimeout(STALL_MS, (socket) => this.dropUnlessWaiting(socket));
  }

  static async listen(engine: Engine, endpoints: Endpoints, options: ServerOptions): Promise<HttpServer> {
    const { host, port } = options;
    const server = process.getBuiltinModule("node:http").createServer({
      // An upload may take any time, as long as it moves.
      requestTimeout: 0,
      // Early enough to be answered before the connection is dropped.
      headersTimeout: STALL_MS - 2000,
      connectionsCheckingInterval: 1000,
      // With Node's 5 s, a proxy would often send on a connection that is just being closed.
      keepAliveTimeout: STALL_MS,
    });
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
    if (response === undefined || response.headersSent) socket.destroy();
    else if (!response.req.complete) refuse(socket, 408, "the body did not arrive in time");
  }

  private refuseMalformed({ code = "" }: NodeJS.ErrnoException, socket: Socket): void {
    const response = this.responses.get(socket);
    // A refusal must not be taken for the answer to an earlier request, nor land inside one.
    const isOwed =
      response !== undefined && !response.writableFinished && (response.headersSent || response.req.complete);
    if (isOwed || !socket.writable) socket.destroy();
    else refuse(socket, ...(MALFORMED[code] ?? [400, "the request is not valid HTTP"]));
  }
}

/** Answers past the HTTP parser, which has no request to answer, and ends the connection. */
function refuse(socket: Socket, status: number, message: string): void {
  const body = errorJson(new Refusal(status, message));
  const head = [
    `HTTP/1.1 ${status} ${process.getBuiltinModule("node:http").STATUS_CODES[status]}`,
    "connection: close",
    "content-type: application/json",
    `content-length: ${body.length}`,
  ];
  socket.end(`${head.join("\r\n")}\r\n\r\n${body}`, () => socket.destroy());
}
