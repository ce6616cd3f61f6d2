import path from "node:path";
import { notFound } from "next/navigation";
import { scoped } from "@/lib/access/office";
import { refusedRowsOf } from "@/lib/imports/downloads";
import { downloadCsv } from "@/lib/web/download";
import type { RouteContext } from "@/lib/web/page-props";
import { idFrom, requireStaff } from "@/lib/web/session";

export async function GET(_: Request, { params }: RouteContext<"utility" | "id">): Promise<Response> {
  const staff = await requireStaff(params, "import");
  const upload = (await staff.db.import.findFirst(scoped(staff, idFrom((await params).id)))) ?? notFound();
  return downloadCsv(refusedRowsOf(staff.db, upload), `refused ${path.parse(upload.fileName).name}`);
}
