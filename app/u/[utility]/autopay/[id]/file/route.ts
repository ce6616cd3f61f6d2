import { debitFileContent } from "@/lib/autopay/debit-files";
import { download } from "@/lib/web/download";
import type { RouteContext } from "@/lib/web/page-props";
import { idFrom, orNotFound, requireStaff } from "@/lib/web/session";

export async function GET(_: Request, { params }: RouteContext<"utility" | "id">): Promise<Response> {
  const staff = await requireStaff(params, "take-payments");
  const { number, text } = await orNotFound(debitFileContent(staff, idFrom((await params).id)));
  return download(text, `debits ${number}`, "ach");
}
