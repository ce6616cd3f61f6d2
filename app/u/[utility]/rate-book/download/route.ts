import { notFound } from "next/navigation";
import { scoped } from "@/lib/access/office";
import { findDraft } from "@/lib/ratemaking/drafts";
import { currentRateBook } from "@/lib/utilities/rate-books";
import { download } from "@/lib/web/download";
import { type RouteContext, searchParamsOf } from "@/lib/web/page-props";
import { idFrom, orNotFound, requireStaff } from "@/lib/web/session";

export async function GET(request: Request, { params }: RouteContext): Promise<Response> {
  const staff = await requireStaff(params, "view");
  const { revision, draft } = searchParamsOf(request);
  if (draft) {
    const { source, title } = await orNotFound(findDraft(staff, idFrom(draft)));
    return download(source, title, "yaml");
  }
  const { source, number } = revision
    ? ((await staff.db.rateBookRevision.findFirst(scoped(staff, idFrom(revision)))) ?? notFound())
    : await currentRateBook(staff);
  return download(source, `rate book ${number}`, "yaml");
}
