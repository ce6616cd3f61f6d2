import { SEARCH_KINDS, search } from "@/lib/accounts/search";
import { type RouteContext, searchParamsOf, textParam } from "@/lib/web/page-props";
import { requireStaff } from "@/lib/web/session";

export async function GET(request: Request, { params }: RouteContext): Promise<Response> {
  const staff = await requireStaff(params, "view");
  const query = searchParamsOf(request);
  const kind = SEARCH_KINDS.find((each) => each === textParam(query, "kind")) ?? "account";
  const text = textParam(query, "q");
  return Response.json(text ? await search(staff, kind, text) : [], {
    headers: { "Cache-Control": "private, no-store" },
  });
}
