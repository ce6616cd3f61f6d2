import { database, query, sql } from "@/lib/platform/database";

export const dynamic = "force-dynamic";

export async function GET(): Promise<Response> {
  try {
    await query(database(), sql`SELECT 1`);
    return Response.json({ status: "ok" });
  } catch {
    return Response.json({ status: "The database is not answering." }, { status: 503 });
  }
}
