import { z } from "zod";
import { groupBy } from "@/lib/core/collections";
import { slugOf } from "@/lib/core/words";
import type { Endpoint } from "./endpoint";
import { API_BASE, ENDPOINTS } from "./endpoints";

const apiErrorSchema = z.object({
  error: z.object({ code: z.string(), message: z.string(), field: z.string().optional() }),
});

type Json = Record<string, unknown>;

function jsonSchema(schema: z.ZodType, io: "input" | "output"): z.core.JSONSchema.JSONSchema {
  const described = z.toJSONSchema(schema, { io });
  delete described.$schema;
  return described;
}

// Described as input, an answer's objects stay open, so that a later release may add to them.
const jsonBody = (schema: z.ZodType): Json => ({
  content: { "application/json": { schema: jsonSchema(schema, "input") } },
});

function operationOf({ method, path, summary, writes, input, output }: Endpoint): Json {
  const { properties = {}, required = [] } = jsonSchema(input, "input");
  const inAddress = Object.entries(method === "GET" ? properties : {}).map(([name, schema]) => ({
    name,
    in: path.includes(`{${name}}`) ? "path" : "query",
    required: required.includes(name),
    schema,
  }));
  const key = {
    name: "Idempotency-Key",
    in: "header",
    required: true,
    description: "Sending the same request with the same key again changes nothing, and gives the first answer",
    schema: { type: "string", maxLength: 200 },
  };
  return {
    summary,
    operationId: slugOf(`${method} ${path}`),
    parameters: writes ? [key] : inAddress,
    ...(method === "POST" && { requestBody: { required: true, ...jsonBody(input) } }),
    responses: {
      [writes ? 201 : 200]: { description: "Done", ...jsonBody(output) },
      default: { description: "Refused. Nothing was saved", ...jsonBody(apiErrorSchema) },
    },
  };
}

export function openApiDescription(): Json {
  const paths = [...groupBy(ENDPOINTS, ({ path }) => path)].map(([path, endpoints]) => [
    path,
    Object.fromEntries(endpoints.map((endpoint) => [endpoint.method.toLowerCase(), operationOf(endpoint)])),
  ]);
  return {
    openapi: "3.1.0",
    info: { title: "Curbstop", version: "1" },
    servers: [{ url: API_BASE }],
    security: [{ token: [] }],
    components: { securitySchemes: { token: { type: "http", scheme: "bearer" } } },
    paths: Object.fromEntries(paths),
  };
}
