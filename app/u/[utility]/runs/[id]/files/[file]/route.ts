import { notFound } from "next/navigation";
import { scoped } from "@/lib/access/office";
import { download } from "@/lib/web/download";
import type { RouteContext } from "@/lib/web/page-props";
import { idFrom, requireStaff } from "@/lib/web/session";

export async function GET(_: Request, { params }: RouteContext<"utility" | "file">): Promise<Response> {
  const staff = await requireStaff(params, "view");
  const file = await staff.db.printFile.findFirst(scoped(staff, idFrom((await params).file)));
  if (!file?.bytes) notFound();
  return download(file.bytes, `bills part ${file.position}`, file.layout === "data" ? "csv" : "pdf");
}
