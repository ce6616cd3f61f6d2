import type { ReactNode } from "react";
import {
  inviteCustomerAction,
  removeCustomerAccessAction,
  withdrawCustomerInvitationAction,
} from "@/app/actions/access";
import { ActionButton } from "@/components/ui/action-button";
import { Dialog, FormDialog } from "@/components/ui/dialog";
import { TextField } from "@/components/ui/fields";
import { Item, ItemList } from "@/components/ui/item-list";
import { Card } from "@/components/ui/page";
import { INVITATION_DAYS } from "@/lib/access/invitations";
import type { Customer } from "@/lib/platform/database";
import { hasMail } from "@/lib/platform/settings";
import type { Staff } from "@/lib/web/session";
import { InvitationForm } from "./invitation-form";
import { ResetLinkDialog } from "./reset-link-dialog";

export async function CustomerAccessCard({
  staff,
  customer,
}: {
  staff: Staff;
  customer: Customer;
}): Promise<ReactNode> {
  const customerId = customer.id;
  const users = await staff.db.user.findMany({ where: { customerAccess: { some: { customerId } } } });
  const invitations = await staff.db.invitation.findMany({ where: { customerId, expiresAt: { gt: staff.now } } });
  const canEdit = staff.may("edit-accounts");
  const invite = (
    <Dialog
      trigger="Invite"
      look="quiet"
      title="Invite to see bills online"
      description={`They will see every account of ${customer.name}, and no other.`}
    >
      <InvitationForm
        action={inviteCustomerAction}
        values={{ customerId }}
        validFor={`${INVITATION_DAYS} days`}
        isMailed={hasMail()}
      >
        <TextField
          name="email"
          label="Email"
          type="email"
          defaultValue={customer.email}
          hint="They sign in with this address."
        />
      </InvitationForm>
    </Dialog>
  );
  return (
    <Card title="Online access" isFlush action={canEdit && invite}>
      <ItemList empty="Nobody has been invited. Those who signed up with a bill's code are on that account's page.">
        {users.map((user) => (
          <Item key={user.id} title={user.email} lines={[user.name]}>
            {canEdit && <ResetLinkDialog user={user} />}
            {canEdit && (
              <FormDialog
                trigger="Remove"
                triggerLabel={`Remove ${user.email}`}
                look="quiet"
                title={`Remove ${user.email}?`}
                description="They lose access to this customer's accounts at once."
                action={removeCustomerAccessAction}
                values={{ customerId, userId: user.id }}
                submit="Remove"
                submitLook="danger"
              />
            )}
          </Item>
        ))}
        {invitations.map(({ id, email }) => (
          <Item key={id} title={email} lines={["Invited, not yet signed up"]}>
            {canEdit && (
              <ActionButton look="quiet" action={withdrawCustomerInvitationAction} values={{ id }}>
                Withdraw
              </ActionButton>
            )}
          </Item>
        ))}
      </ItemList>
    </Card>
  );
}
