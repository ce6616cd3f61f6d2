import { issuerOf } from "@/lib/billing/statement-heads";
import { rateNoticePdf } from "@/lib/documents/rate-notice-pdf";
import { rateNotice } from "@/lib/ratemaking/rate-notice";
import { download } from "@/lib/web/download";
import type { RouteContext } from "@/lib/web/page-props";
import { requireDraft } from "@/lib/web/rate-draft";

export async function GET(_: Request, { params }: RouteContext<"utility" | "id">): Promise<Response> {
  const { staff, draft } = await requireDraft(params, "view");
  return download(
    await rateNoticePdf(issuerOf(staff.utility), draft, await rateNotice(staff, draft)),
    `notice ${draft.title}`,
    "pdf",
  );
}
