import path from "node:path";
import { Readable } from "node:stream";
import { notFound } from "next/navigation";
import { scoped } from "@/lib/access/office";
import { refusedRowsOf } from "@/lib/imports/downloads";
import { download } from "@/lib/web/download";
import type { RouteContext } from "@/lib/web/page-props";
import { idFrom, requireStaff } from "@/lib/web/session";

export async function GET(_: Request, { params }: RouteContext<"utility" | "id">): Promise<Response> {
  const staff = await requireStaff(params, "import");
  const upload = (await staff.db.import.findFirst(scoped(staff, idFrom((await params).id)))) ?? notFound();
  const rows = Readable.from(refusedRowsOf(staff.db, upload), { objectMode: false });
  return download(Readable.toWeb(rows) as ReadableStream, `refused ${path.parse(upload.fileName).name}`, "csv");
}
