import { historyCsv } from "@/lib/portal/history-file";
import { download } from "@/lib/web/download";
import type { RouteContext } from "@/lib/web/page-props";
import { requireVisit } from "@/lib/web/portal";

export async function GET(_: Request, { params }: RouteContext<"id">): Promise<Response> {
  const { db, account } = await requireVisit((await params).id);
  return download(await historyCsv(db, account.id), `history ${account.number}`, "csv");
}
