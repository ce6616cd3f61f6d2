import { createReset } from "@/lib/access/password-resets";
import { removeTwoStep } from "@/lib/access/two-step";
import { UserError } from "@/lib/core/errors";
import { quoted } from "@/lib/core/words";
import { database } from "@/lib/platform/database";
import { withDatabase } from "@/lib/platform/open-database";
import { publicAddress } from "@/lib/platform/settings";

/** For whoever runs the server, when email cannot do it. */
export function resetPassword(email: string, { twoStep = false }): Promise<void> {
  return withDatabase(async () => {
    const user = await database().user.findUnique({ where: { email: email.trim().toLowerCase() } });
    if (!user) throw new UserError(`Nobody signs in as ${quoted(email)}.`);
    if (twoStep) await removeTwoStep(database(), user, { id: null, name: "Command line" }, new Date());
    console.log(publicAddress() + (await createReset(database(), user.id, new Date())));
  });
}
