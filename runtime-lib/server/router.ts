// From a request to the part that answers it.
import type { IncomingMessage, ServerResponse } from "node:http";
import type { Endpoint, Endpoints } from "../api/endpoints.ts";
import { openApiDocument } from "../api/openapi.ts";
import type { Engine } from "../tasks/engine.ts";
import { Callers, demand } from "./callers.ts";
import { type Exchange, exchangeOf, isReading, readBody, sendError, sendJson, wrongMethod } from "./exchange.ts";
import { notFound } from "./files/disk.ts";
import { UserFiles } from "./files/user-files.ts";
import { serveStatic } from "./files/webroot.ts";
import { Invoker } from "./invoker.ts";
import { type Mount, mounts } from "./mounts.ts";
import type { ServerOptions } from "./options.ts";
import { RpcRequest } from "./rpc.ts";
import { SiteGuard } from "./sites.ts";

export class Router {
  readonly invoker: Invoker;
  private readonly sites: SiteGuard;
  private readonly callers: Callers;
  private readonly files: UserFiles;

  constructor(
    private readonly engine: Engine,
    private readonly endpoints: Endpoints,
    private readonly options: ServerOptions,
    boundAddress: string,
  ) {
    this.sites = new SiteGuard(options, boundAddress);
    this.callers = new Callers(engine.security, options);
    this.invoker = new Invoker(engine, this.callers, options);
    this.files = new UserFiles(engine.tasks, this.invoker, options.maxUpload);
  }

  async answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    try {
      await this.route(exchangeOf(request, response));
    } catch (thrown) {
      sendError(response, thrown);
    }
  }

  private route(exchange: Exchange): void | Promise<void> {
    const { request, response, path } = exchange;
    if (path === "/health" && isReading(exchange)) return sendJson(response, '{"status":"ok"}');
    if (this.sites.screen(exchange)) return;
    const endpoint = this.endpoints.byPath.get(path);
    if (endpoint !== undefined) return this.call(exchange, endpoint);
    if (path === "/" && request.method === "POST") return this.rpc(exchange);
    this.callers.acceptLink(exchange);
    if (path.startsWith("/files/")) return this.files.serve(exchange, this.callers.identify(exchange));
    const [, first, second, ...rest] = path.split("/");
    const mount = mounts.get(first);
    if (mount !== undefined && second === "api") return this.query(exchange, mount, rest.join("/"));
    if (!isReading(exchange)) throw notFound();
    // This is how an MCP client asks whether the server has a stream of events.
    if (path === "/" && request.headers.accept === "text/event-stream") throw wrongMethod(exchange, "POST");
    if (path === "/openapi.json") return this.openApi(exchange);
    return mount ? mount.pages(exchange) : serveStatic(exchange, this.options.webroot);
  }

  private async call(exchange: Exchange, endpoint: Endpoint): Promise<void> {
    const { request, response } = exchange;
    if (request.method !== "POST") throw wrongMethod(exchange, "POST");
    const caller = this.callers.identify(exchange);
    // Before the body is read, so that a stranger cannot fill the memory.
    demand(caller, endpoint.permissions);
    const body = await readBody(exchange, this.options.maxBody);
    const asTask = request.headers.task !== undefined;
    sendJson(
      response,
      await this.invoker.invoke({ exchange, caller, endpoint, body, takesBody: endpoint.takesBody, asTask }),
    );
  }

  private async query(exchange: Exchange, mount: Mount, name: string): Promise<void> {
    if (exchange.request.method !== "POST") throw wrongMethod(exchange, "POST");
    const caller = this.callers.identify(exchange);
    demand(caller, [mount.permission]);
    const body = String(await readBody(exchange, this.options.maxBody));
    sendJson(exchange.response, await this.invoker.query(mount, { name, body }, caller));
  }

  private async rpc(exchange: Exchange): Promise<void> {
    const rpc = new RpcRequest(this.endpoints, this.invoker, exchange, this.callers.identify(exchange));
    const answer = await rpc.answer(await readBody(exchange, this.options.maxBody));
    if (answer === null) exchange.response.writeHead(202, { "content-length": 0 }).end();
    else sendJson(exchange.response, answer);
  }

  private openApi(exchange: Exchange): void {
    demand(this.callers.identify(exchange), ["api"]);
    sendJson(exchange.response, JSON.stringify(openApiDocument(this.engine.graph.program)));
  }
}
