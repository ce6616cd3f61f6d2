import { z } from "zod";
import type { Office } from "@/lib/access/office";

/** One operation. The same schemas check its input, shape its answer and describe it in OpenAPI. */
export interface Endpoint<Input extends z.ZodObject = z.ZodObject, Output extends z.ZodType = z.ZodType> {
  method: "GET" | "POST";
  /** `{id}` stands for the input of that name. */
  path: string;
  summary: string;
  /** Set if it changes anything. It then needs a token that may write, and an idempotency key. */
  writes?: boolean;
  /** The query of a GET, or the body of a POST. */
  input: Input;
  output: Output;
  work(office: Office, input: z.output<Input>): Promise<z.input<Output>>;
}

export const defineEndpoint = <Input extends z.ZodObject, Output extends z.ZodType>(
  endpoint: Endpoint<Input, Output>,
): Endpoint => endpoint;

// Numbers travel as strings, since JSON's own may lose a cent on the way.
export const apiDecimal = z
  .string('Send a number as a string, like "12.5".')
  .regex(/^\d{1,12}(\.\d{1,6})?$/, 'Use plain digits, like "12.5".');
export const apiMoney = z
  .string()
  .regex(/^-?\d+\.\d\d$/)
  .meta({ description: "Dollars and cents", examples: ["114.50"] });
export const apiDate = z.iso.date("Write a date like 2026-03-31.");
export const apiId = z.uuid("This must be an id that the API gave.");
export const apiText = (longest: number): z.ZodString =>
  z
    .string()
    .max(longest)
    .regex(/^[^\u0000-\u001f]*$/, "This cannot hold control characters."); // eslint-disable-line no-control-regex -- they are what it refuses

export const PAGING = {
  limit: z.coerce.number().int().min(1).max(500).default(100),
  after: apiId.optional().describe("The `next` of the page before"),
};

export const pageOf = <Item extends z.ZodType>(
  item: Item,
): z.ZodObject<{ items: z.ZodArray<Item>; next: z.ZodNullable<z.ZodUUID> }> =>
  z.object({ items: z.array(item), next: apiId.nullable().describe("Null on the last page") });

/** Reads one record more than the page holds, to learn whether another follows. */
export async function readPage<Row extends { id: string }>(
  { limit, after }: { limit: number; after?: string },
  read: (window: { where: { id?: { gt: string } }; orderBy: { id: "asc" }; take: number }) => Promise<Row[]>,
): Promise<{ items: Row[]; next: string | null }> {
  const rows = await read({ where: after ? { id: { gt: after } } : {}, orderBy: { id: "asc" }, take: limit + 1 });
  return { items: rows.slice(0, limit), next: rows.length > limit ? (rows[limit - 1]?.id ?? null) : null };
}
