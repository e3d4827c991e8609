import { VERSION } from "../host/version.ts";
import { builtin } from "../types/builtin.ts";
import type { Program } from "../types/program.ts";
import { anything } from "../types/type.ts";
import { type Endpoint, ownEndpoints } from "./endpoints.ts";
import { type Schema, Schemas } from "./schemas.ts";

/** OpenAPI 3.1 for the project's exposed functions; if any is tagged `openapi`, for those alone. */
export function openApiDocument(program: Program): object {
  const all = ownEndpoints(program);
  const tagged = all.filter((endpoint) => endpoint.hasTag("openapi"));
  const schemas = new Schemas(program, "#/components/schemas/");
  const paths = (tagged.length > 0 ? tagged : all).map((endpoint) => [
    endpoint.paths[0],
    { post: operationOf(endpoint, schemas) },
  ]);
  return {
    openapi: "3.1.0",
    info: { title: program.modules[0].name, version: VERSION },
    paths: Object.fromEntries(paths),
    components: {
      schemas: schemas.definitions,
      securitySchemes: {
        token: { type: "http", scheme: "bearer" },
        cookie: { type: "apiKey", in: "cookie", name: "greycat" },
      },
    },
  };
}

function operationOf(endpoint: Endpoint, schemas: Schemas): object {
  const { parameters, spec, module } = endpoint.signature;
  const body = endpoint.takesBody ? schemas.of(parameters[0].type) : schemas.ofArguments(endpoint);
  const result = schemas.of(spec.task ? builtin.int : (spec.result ?? anything));
  return {
    operationId: endpoint.method,
    tags: [module.name],
    description: endpoint.description,
    security: endpoint.permissions.includes("public") ? [] : [{ token: [] }, { cookie: [] }],
    requestBody: { required: parameters.some(({ type }) => !type.nullable), content: json(body) },
    responses: {
      200: { description: spec.task ? "The id of the task" : "The result", content: json(result) },
      default: { description: "An error", content: json(schemas.of(builtin.Error)) },
    },
  };
}

function json(schema: Schema): object {
  return { "application/json": { schema } };
}
