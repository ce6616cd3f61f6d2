import { redirect } from "next/navigation";
import { utilitiesOf } from "@/lib/access/memberships";
import { database } from "@/lib/platform/database";
import { requireUser } from "@/lib/web/session";

export default async function StartPage(): Promise<never> {
  const user = await requireUser();
  const [utility] = await utilitiesOf(database(), user.id);
  redirect(utility ? `/u/${utility.slug}` : user.isOwner ? "/utilities" : "/portal");
}
