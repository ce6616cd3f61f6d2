import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { encode } from "next-auth/jwt";
import type { Office } from "@/lib/access/office";
import { createApiToken } from "@/lib/api/api-tokens";
import type { DateRange } from "@/lib/core/dates";
import { newId, query, sql } from "@/lib/platform/database";
import { packagePath } from "@/lib/platform/settings";
import { secondsFor } from "./measure";

const REQUESTS = 20;
const COOKIE = "authjs.session-token";
const AUTH_SECRET = "for the benchmark's throwaway server";

export interface Site {
  /** Milliseconds at the 95th percentile, by page. Run review needs a run that is in review. */
  time(period: DateRange, runId: string | null): Promise<Record<string, number>>;
  stop(): Promise<void>;
}

/** The real server, in its own process, on the benchmark's database. */
export async function openSite(office: Office): Promise<Site> {
  const { db, utility } = office;
  const server = spawn(process.execPath, [packagePath("bin", "curbstop.mjs"), "serve"], {
    env: { ...process.env, PORT: "0", HOST: "", AUTH_SECRET },
    stdio: ["ignore", "pipe", "inherit"],
  });
  let [printed, url] = ["", ""];
  for await (const text of server.stdout.iterator({ destroyOnReturn: false }))
    if ((url = /ready at (\S+) /.exec((printed += String(text)))?.[1] ?? "")) break;
  const user = await db.user.create({
    data: {
      email: "bench@office.example",
      name: "Bench",
      passwordHash: "",
      memberships: { create: { utilityId: utility.id, role: "manager" } },
    },
  });
  const cookie = `${COOKIE}=${await encode({ token: { sub: user.id, signInVersion: 1 }, secret: AUTH_SECRET, salt: COOKIE })}`;
  const Authorization = `Bearer ${await createApiToken(office, { name: "Bench", canWrite: true })}`;

  async function time(period: DateRange, runId: string | null): Promise<Record<string, number>> {
    const accounts = await query<{ id: string; name: string; meterId: string; value: string }>(
      db,
      sql`SELECT a.id, c.name, m.id AS meter_id,
        (SELECT max(value) + 9000 FROM reading WHERE meter_id = m.id) AS value
      FROM (SELECT * FROM meter ORDER BY random() LIMIT ${REQUESTS + 2}) m JOIN account a ON a.id = m.account_id JOIN customer c ON c.id = a.customer_id`,
    );
    await db.accountAccess.deleteMany({ where: { userId: user.id } });
    await db.accountAccess.createMany({ data: accounts.map(({ id }) => ({ userId: user.id, accountId: id })) });
    const get = (path: string): Promise<Response> => fetch(url + path, { headers: { cookie }, redirect: "error" });
    const requests: Record<string, ((account: (typeof accounts)[number]) => Promise<Response>) | null> = {
      search: ({ name }) => get(`/u/${utility.slug}/search?q=${encodeURIComponent(name)}`),
      mistypedSearch: ({ name }) =>
        get(`/u/${utility.slug}/search?q=${encodeURIComponent(name.slice(0, 2) + name.slice(3))}`),
      // Too slow at scale to finish while a run lasts.
      home: runId ? () => get(`/u/${utility.slug}`) : null,
      account: ({ id }) => get(`/u/${utility.slug}/accounts/${id}`),
      portal: ({ id }) => get(`/portal/accounts/${id}`),
      review: runId ? () => get(`/u/${utility.slug}/runs/${runId}`) : null,
      // For the period after the one billed, and only once the drafts are posted, since it would make them stale.
      reading: runId
        ? null
        : ({ meterId, value }) =>
            fetch(`${url}/api/v1/readings`, {
              method: "POST",
              headers: { Authorization, "Idempotency-Key": newId() },
              body: JSON.stringify({ meterId, value, readOn: office.today, closesOn: period.to }),
            }),
    };
    const times: Record<string, number> = {};
    for (const [name, request] of Object.entries(requests)) {
      if (!request) continue;
      const seconds: number[] = [];
      for (const account of accounts)
        seconds.push(
          await secondsFor(async () => {
            const response = await request(account);
            assert.ok(response.ok, await response.text());
          }),
        );
      // The first two only warm up.
      times[name] = Math.round(1000 * (seconds.slice(2).sort((a, b) => a - b)[Math.ceil(0.95 * REQUESTS) - 1] ?? NaN));
    }
    return times;
  }

  return {
    time,
    async stop() {
      server.kill("SIGINT");
      await once(server, "exit");
    },
  };
}
