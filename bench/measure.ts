import pg from "pg";

let queries = 0;

// Every statement passes here, whether from Prisma, plain SQL or COPY.
const prototype = pg.Client.prototype as unknown as { query: (...args: unknown[]) => unknown };
const send = prototype.query;
prototype.query = function (...args) {
  queries += 1;
  return send.apply(this, args);
};

export interface Cost {
  seconds: number;
  queries: number;
}

export async function measure(work: () => Promise<unknown>): Promise<Cost> {
  const [start, before] = [performance.now(), queries];
  await work();
  return { seconds: (performance.now() - start) / 1000, queries: queries - before };
}
