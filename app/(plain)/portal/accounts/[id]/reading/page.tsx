import type { Metadata } from "next";
import type { ReactNode } from "react";
import { sendReadingAction } from "@/app/actions/portal";
import { PortalPage } from "@/components/portal/portal-page";
import { DateField, FieldRow, NumberField } from "@/components/ui/fields";
import { Form, FormActions } from "@/components/ui/form";
import { Item, ItemList } from "@/components/ui/item-list";
import { Card, EmptyState } from "@/components/ui/page";
import { Badge, type Tone } from "@/components/ui/status";
import { formatDate, typedDate } from "@/lib/core/dates";
import { formatNumber } from "@/lib/core/decimal";
import { loadMeters } from "@/lib/metering/load-meters";
import { openingOf } from "@/lib/metering/measure";
import type { SentReadingStatus } from "@/lib/platform/database";
import type { RouteProps } from "@/lib/web/page-props";
import { requireVisit } from "@/lib/web/portal";

export const metadata: Metadata = { title: "Send a meter reading" };

const STATUSES: Record<SentReadingStatus, [string, Tone]> = {
  waiting: ["Waiting for the office", "info"],
  accepted: ["Accepted", "good"],
  declined: ["Not used", "warn"],
};

export default async function ReadingPage({ params }: RouteProps<"id">): Promise<ReactNode> {
  const visit = await requireVisit((await params).id);
  const { db, account, today } = visit;
  const meters = (await loadMeters(db, [account.id], today)).filter(({ removedOn }) => !removedOn);
  const sent = await db.sentReading.findMany({ where: { accountId: account.id }, orderBy: { id: "desc" }, take: 5 });
  return (
    <PortalPage visit={visit} title="Send a meter reading">
      {meters.length === 0 && (
        <Card>
          <EmptyState title="This account has no meter" />
        </Card>
      )}
      {meters.map((meter) => {
        const last = meter.readings.findLast(({ kind }) => kind !== "estimated") ?? openingOf(meter);
        return (
          <Card
            key={meter.id}
            title={`Meter ${meter.serial}`}
            description={`It read ${formatNumber(last.value, 0, 6)} on ${formatDate(last.readOn)}.`}
          >
            <Form key={sent[0]?.id} action={sendReadingAction} values={{ accountId: account.id, meterId: meter.id }}>
              <FieldRow>
                <NumberField name="value" label="Reading" hint="The number on the dials." />
                <DateField name="readOn" label="Date read" defaultValue={typedDate(today)} />
              </FieldRow>
              <FormActions label="Send reading" />
            </Form>
          </Card>
        );
      })}
      {sent.length > 0 && (
        <Card title="Readings you sent" isFlush>
          <ItemList empty="None.">
            {sent.map(({ id, value, readOn, status, reply }) => (
              <Item key={id} title={formatNumber(value, 0, 6)} lines={[formatDate(readOn), reply]}>
                <span className="mr-2">
                  <Badge tone={STATUSES[status][1]}>{STATUSES[status][0]}</Badge>
                </span>
              </Item>
            ))}
          </ItemList>
        </Card>
      )}
    </PortalPage>
  );
}
