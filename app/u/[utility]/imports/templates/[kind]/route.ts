import { notFound } from "next/navigation";
import { IMPORTERS, importKindOf } from "@/lib/imports";
import { templateOf } from "@/lib/imports/downloads";
import { download } from "@/lib/web/download";
import type { RouteContext } from "@/lib/web/page-props";
import { requireStaff } from "@/lib/web/session";

export async function GET(_: Request, { params }: RouteContext<"utility" | "kind">): Promise<Response> {
  const staff = await requireStaff(params, "import");
  const kind = importKindOf((await params).kind) ?? notFound();
  return download(await templateOf(staff, kind), `${IMPORTERS[kind].name} template`, "csv");
}
