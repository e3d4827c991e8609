// The Model Context Protocol, without state: the functions tagged `mcp` are the tools.
import type { Endpoint, Endpoints } from "../api/endpoints.ts";
import { Schemas } from "../api/schemas.ts";
import { VERSION } from "../host/version.ts";
import { splitJson } from "../json/read.ts";
import { currentProgram } from "../types/program.ts";
import type { Caller } from "./callers.ts";
import { type Exchange, errorForClient } from "./exchange.ts";
import type { Invoker } from "./invoker.ts";
import { Code, RpcError } from "./rpc-error.ts";

const PROTOCOL_VERSION = "2025-06-18";

interface Context {
  readonly endpoints: Endpoints;
  readonly invoker: Invoker;
  readonly exchange: Exchange;
  readonly caller: Caller;
}

const METHODS: Readonly<Record<string, (context: Context, params: string) => object | Promise<object>>> = {
  initialize: () => ({
    protocolVersion: PROTOCOL_VERSION,
    capabilities: { tools: {} },
    serverInfo: { name: "gclc", version: VERSION },
  }),
  ping: () => ({}),
  "tools/list": (context) => ({ tools: toolsOf(context).map(describeTool) }),
  "tools/call": callTool,
};

export function isMcpMethod(method: string): boolean {
  return Object.hasOwn(METHODS, method);
}

export async function answerMcp(context: Context, method: string, params: string): Promise<string> {
  return JSON.stringify(await METHODS[method](context, params));
}

function toolsOf({ endpoints, caller }: Context): Endpoint[] {
  return endpoints.own.filter((endpoint) => endpoint.hasTag("mcp") && endpoint.admits(caller.permissions));
}

function describeTool(endpoint: Endpoint): object {
  const schemas = new Schemas(currentProgram(), "#/$defs/");
  const inputSchema = schemas.ofArguments(endpoint);
  if (Object.keys(schemas.definitions).length > 0) inputSchema.$defs = schemas.definitions;
  return { name: endpoint.method, description: endpoint.description, inputSchema };
}

async function callTool(context: Context, params: string): Promise<object> {
  const split = params === "" ? undefined : splitJson(params);
  const members = split instanceof Map ? split : new Map<string, string>();
  const name: unknown = JSON.parse(members.get("name") ?? "null");
  const endpoint = toolsOf(context).find(({ method }) => method === name);
  if (endpoint === undefined)
    throw new RpcError(Code.badParams, `there is no tool ${JSON.stringify(name)} that you may call`);
  const { invoker, exchange, caller } = context;
  const body = members.get("arguments")?.replace(/^null$/, "") ?? "";
  try {
    return { content: [{ type: "text", text: await invoker.invoke({ exchange, caller, endpoint, body }) }] };
  } catch (thrown) {
    return { content: [{ type: "text", text: errorForClient(thrown).message }], isError: true };
  }
}
