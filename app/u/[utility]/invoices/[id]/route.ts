import { feeInvoicePdf } from "@/lib/documents/fee-invoice-pdf";
import { download } from "@/lib/web/download";
import type { RouteContext } from "@/lib/web/page-props";
import { idFrom, orNotFound, requireStaff } from "@/lib/web/session";

export async function GET(_: Request, { params }: RouteContext<"utility" | "id">): Promise<Response> {
  const staff = await requireStaff(params, "view");
  const { name, bytes } = await orNotFound(feeInvoicePdf(staff, idFrom((await params).id)));
  return download(bytes, name, "pdf");
}
