import { notFound } from "next/navigation";
import { scoped } from "@/lib/access/office";
import { currentRateBook } from "@/lib/utilities/rate-books";
import { download } from "@/lib/web/download";
import { type RouteContext, searchParamsOf } from "@/lib/web/page-props";
import { idFrom, requireStaff } from "@/lib/web/session";

export async function GET(request: Request, { params }: RouteContext): Promise<Response> {
  const staff = await requireStaff(params, "view");
  const { revision } = searchParamsOf(request);
  const { source, number } = revision
    ? ((await staff.db.rateBookRevision.findFirst(scoped(staff, idFrom(revision)))) ?? notFound())
    : await currentRateBook(staff);
  return download(source, `rate book ${number}`, "yaml");
}
