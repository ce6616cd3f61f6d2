import { UserError, found } from "@/lib/core/errors";
import { importKindOf } from "@/lib/imports";
import { storeUpload } from "@/lib/imports/uploads";
import { checkFileSize } from "@/lib/intake/limits";
import { type RouteContext, searchParamsOf, textParam } from "@/lib/web/page-props";
import { isSameOrigin } from "@/lib/web/same-origin";
import { currentUser, staffOf } from "@/lib/web/session";

const refusal = (error: string, status: number): Response => Response.json({ error }, { status });

/** The body is the file itself. A server action would hold all of it in memory. */
export async function POST(request: Request, { params }: RouteContext<"utility" | "kind">): Promise<Response> {
  if (!isSameOrigin(request)) return refusal("Send the file from Curbstop's own Imports page.", 403);
  const { utility, kind } = await params;
  const user = await currentUser();
  if (!user) return refusal("You are signed out. Sign in again, then send the file again.", 401);
  const staff = await staffOf(user, utility);
  if (!staff?.may("import")) return refusal("Your role does not allow this. Ask an administrator.", 403);

  try {
    checkFileSize(Number(request.headers.get("content-length")));
    if (!request.body) throw new UserError("The file is empty.");
    const { id } = await storeUpload(
      staff,
      found(importKindOf(kind), "kind of file"),
      textParam(searchParamsOf(request), "name") || "Unnamed file",
      request.body,
    );
    return Response.json({ href: staff.href(`/imports/${id}`) }, { status: 201 });
  } catch (error) {
    if (error instanceof UserError) return refusal(error.message, 422);
    if (request.signal.aborted) return refusal("The upload was stopped.", 400);
    throw error;
  }
}
