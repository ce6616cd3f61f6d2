import type { Metadata } from "next";
import type { ReactNode } from "react";
import { revokeApiTokenAction } from "@/app/actions/api-tokens";
import { ApiTokenForm } from "@/components/settings/api-token-form";
import { SettingsHeader } from "@/components/settings/settings-header";
import { Dialog, FormDialog } from "@/components/ui/dialog";
import { Item, ItemList } from "@/components/ui/item-list";
import { Card } from "@/components/ui/page";
import { API_BASE } from "@/lib/api/endpoints";
import { formatMoment } from "@/lib/core/dates";
import type { RouteProps } from "@/lib/web/page-props";
import { requireStaff } from "@/lib/web/session";

export const metadata: Metadata = { title: "API tokens" };

export default async function ApiTokensPage({ params }: RouteProps): Promise<ReactNode> {
  const staff = await requireStaff(params, "administer");
  const { id: utilityId, timeZone } = staff.utility;
  const tokens = await staff.db.apiToken.findMany({ where: { utilityId, revokedAt: null }, orderBy: { id: "asc" } });
  return (
    <>
      <SettingsHeader staff={staff} current="API" />
      <Card
        title="API tokens"
        isFlush
        className="max-w-3xl"
        description={
          <>
            Each lets another system use this utility&apos;s records. Give its vendor the{" "}
            <a href={`${API_BASE}/openapi.json`} className="link underline">
              OpenAPI description
            </a>
            .
          </>
        }
        action={
          <Dialog trigger="New token" look="quiet" title="Make an API token">
            <ApiTokenForm />
          </Dialog>
        }
      >
        <ItemList empty="None. No other system can reach this utility.">
          {tokens.map(({ id, name, canWrite, createdBy, createdAt, lastUsedAt }) => (
            <Item
              key={id}
              title={name}
              lines={[
                `${canWrite ? "Reads, and posts readings and payments" : "Reads only"}. Made by ${createdBy}, ${formatMoment(createdAt, timeZone)}.`,
                lastUsedAt ? `Last used ${formatMoment(lastUsedAt, timeZone)}.` : "Never used.",
              ]}
            >
              <FormDialog
                trigger="Revoke"
                triggerLabel={`Revoke ${name}`}
                look="quiet"
                title="Revoke this token?"
                description={`${name} is refused from its next request.`}
                action={revokeApiTokenAction}
                values={{ id }}
                submit="Revoke"
                submitLook="danger"
              />
            </Item>
          ))}
        </ItemList>
      </Card>
    </>
  );
}
