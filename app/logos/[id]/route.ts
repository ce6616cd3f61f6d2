import { notFound } from "next/navigation";
import { database } from "@/lib/platform/database";
import type { RouteContext } from "@/lib/web/page-props";
import { idFrom } from "@/lib/web/session";

/** A logo is on every envelope, so it needs no sign-in. It never changes, so it can be kept for good. */
export async function GET(_: Request, { params }: RouteContext<"id">): Promise<Response> {
  const { bytes, type } =
    (await database().logo.findUnique({ where: { id: idFrom((await params).id) } })) ?? notFound();
  return new Response(bytes, {
    headers: { "Content-Type": type, "Cache-Control": "public, max-age=31536000, immutable" },
  });
}
