import { notFound } from "next/navigation";
import { scoped } from "@/lib/access/office";
import { UserError } from "@/lib/core/errors";
import { parseDate } from "@/lib/core/parse";
import { payoffOn } from "@/lib/ledger/payoff";
import { type RouteContext, searchParamsOf, textParam } from "@/lib/web/page-props";
import { idFrom, requireStaff } from "@/lib/web/session";

export async function GET(request: Request, { params }: RouteContext<"utility" | "id">): Promise<Response> {
  const staff = await requireStaff(params, "view");
  const { id } = (await staff.db.account.findFirst(scoped(staff, idFrom((await params).id)))) ?? notFound();
  try {
    const date = parseDate(textParam(searchParamsOf(request), "date") || staff.today);
    return Response.json(await payoffOn(staff, id, date), { headers: { "Cache-Control": "private, no-store" } });
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return Response.json({ error: error.message }, { status: 400 });
  }
}
