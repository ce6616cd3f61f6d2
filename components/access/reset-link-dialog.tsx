import type { ReactNode } from "react";
import { resetForCustomerAction } from "@/app/actions/access";
import { Dialog } from "@/components/ui/dialog";
import { RESET_HOURS } from "@/lib/access/password-resets";
import type { User } from "@/lib/platform/database";
import { hasMail } from "@/lib/platform/settings";
import { InvitationForm } from "./invitation-form";

/** With a mail server, customers reset their own passwords, and nobody in the office need hold a link. */
export function ResetLinkDialog({ user: { id, email } }: { user: User }): ReactNode {
  return (
    !hasMail() && (
      <Dialog
        trigger="Password"
        triggerLabel={`Reset the password of ${email}`}
        look="quiet"
        title="Make a password link"
        description={`Whoever has the link can sign in as ${email}, so be sure who is asking.`}
      >
        <InvitationForm
          action={resetForCustomerAction}
          values={{ userId: id }}
          label="Password link"
          validFor={`${RESET_HOURS} hours`}
        />
      </Dialog>
    )
  );
}
