import { ownAccounts } from "@/lib/access/memberships";
import { readStatement } from "@/lib/billing/read-statement";
import { database } from "@/lib/platform/database";
import type { RouteContext } from "@/lib/web/page-props";
import { idFrom, requireUser } from "@/lib/web/session";
import { statementDownload } from "@/lib/web/statement-download";

export async function GET(_: Request, { params }: RouteContext<"id">): Promise<Response> {
  const user = await requireUser();
  return statementDownload(readStatement(database(), { id: idFrom((await params).id), account: ownAccounts(user.id) }));
}
