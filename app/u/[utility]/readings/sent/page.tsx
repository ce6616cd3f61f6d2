import type { Metadata } from "next";
import type { ReactNode } from "react";
import { acceptSentReadingAction, declineSentReadingAction } from "@/app/actions/metering";
import { ReadingsHeader } from "@/components/metering/readings-header";
import { FormDialog } from "@/components/ui/dialog";
import { SelectField, TextField } from "@/components/ui/fields";
import { Link } from "@/components/ui/link";
import { Card, EmptyState } from "@/components/ui/page";
import { ActionsTh, Table, Td, Th } from "@/components/ui/table";
import { formatDate } from "@/lib/core/dates";
import { decimal, formatNumber } from "@/lib/core/decimal";
import { parseNumber } from "@/lib/core/parse";
import { type VolumeUnit, formatVolume } from "@/lib/core/units";
import { SENT_READINGS_SHOWN, waitingReadings } from "@/lib/metering/sent-readings";
import type { RouteProps } from "@/lib/web/page-props";
import { requireStaff } from "@/lib/web/session";

export const metadata: Metadata = { title: "Readings from customers" };

export default async function SentReadingsPage({ params }: RouteProps): Promise<ReactNode> {
  const staff = await requireStaff(params, "view");
  const readings = await waitingReadings(staff);
  return (
    <>
      <ReadingsHeader staff={staff} current="From customers" />
      <Card isFlush title={readings.length === SENT_READINGS_SHOWN ? `The oldest ${SENT_READINGS_SHOWN}` : undefined}>
        {readings.length === 0 ? (
          <EmptyState title="No readings are waiting">
            Readings that customers send online wait here for you to accept.
          </EmptyState>
        ) : (
          <Table
            label="Readings from customers"
            head={
              <>
                <Th>Account</Th>
                <Th isNumber>Previous</Th>
                <Th isNumber>They sent</Th>
                <Th isNumber>Usage</Th>
                <ActionsTh />
              </>
            }
          >
            {readings.map(({ id, meter, value, readOn, closings, figures }) => {
              const advance = decimal(value).minus(parseNumber(figures.previous));
              return (
                <tr key={id}>
                  <Td detail={`${meter.account.number} · meter ${meter.serial}`}>
                    <Link href={staff.href(`/accounts/${meter.accountId}`)} className="link">
                      {meter.account.customer.name}
                    </Link>
                  </Td>
                  <Td isNumber>{figures.previous}</Td>
                  <Td isNumber detail={formatDate(readOn)}>
                    {formatNumber(value, 0, 6)}
                  </Td>
                  <Td isNumber detail={figures.usual && `Usually ${figures.usual}`}>
                    {advance.lt(0)
                      ? "Below the previous"
                      : formatVolume(advance.times(decimal(meter.multiplier)), meter.unit as VolumeUnit)}
                  </Td>
                  <Td isNumber>
                    {staff.may("enter-readings") && (
                      <>
                        <FormDialog
                          trigger="Decline"
                          triggerLabel={`Decline the reading of meter ${meter.serial}`}
                          look="quiet"
                          title="Decline this reading"
                          action={declineSentReadingAction}
                          values={{ id }}
                          submit="Decline"
                        >
                          <TextField name="reply" label="Why" hint="The customer sees this." />
                        </FormDialog>
                        <FormDialog
                          trigger="Accept"
                          triggerLabel={`Accept the reading of meter ${meter.serial}`}
                          look="quiet"
                          title={`Accept ${formatNumber(value, 0, 6)}`}
                          action={acceptSentReadingAction}
                          values={{ id }}
                          submit="Accept"
                        >
                          <SelectField
                            name="closesOn"
                            label="For the period ending"
                            options={closings.map((day) => [day, formatDate(day)])}
                            hint={
                              figures.kind &&
                              `The first already has a reading of ${figures.value}, which this replaces.`
                            }
                          />
                        </FormDialog>
                      </>
                    )}
                  </Td>
                </tr>
              );
            })}
          </Table>
        )}
      </Card>
    </>
  );
}
