import { notFound } from "next/navigation";
import { scoped } from "@/lib/access/office";
import type { Certificate } from "@/lib/certifications/certificate";
import { certificatePdf } from "@/lib/documents/certificate-pdf";
import { download } from "@/lib/web/download";
import type { RouteContext } from "@/lib/web/page-props";
import { idFrom, requireStaff } from "@/lib/web/session";

export async function GET(_: Request, { params }: RouteContext<"utility" | "id">): Promise<Response> {
  const staff = await requireStaff(params, "view");
  const { number, content } =
    (await staff.db.certification.findFirst(scoped(staff, idFrom((await params).id)))) ?? notFound();
  return download(await certificatePdf(content as unknown as Certificate), `certification ${number}`, "pdf");
}
