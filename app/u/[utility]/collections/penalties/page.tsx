import type { Metadata } from "next";
import type { ReactNode } from "react";
import { assessNowAction } from "@/app/actions/collections";
import { CollectionsHeader } from "@/components/collections/collections-header";
import { DataList } from "@/components/ui/data-list";
import { FormDialog } from "@/components/ui/dialog";
import { Link } from "@/components/ui/link";
import { Card, EmptyState, Stack } from "@/components/ui/page";
import { Table, Td, Th } from "@/components/ui/table";
import { Pills } from "@/components/ui/tabs";
import { MOST_ACCOUNTS_PREVIEWED, comingCharges } from "@/lib/collections/coming-charges";
import { addDays, formatDate } from "@/lib/core/dates";
import { sum } from "@/lib/core/decimal";
import { formatMoney } from "@/lib/core/money";
import { countOf } from "@/lib/core/words";
import { type RouteProps, withParams } from "@/lib/web/page-props";
import { requireStaff } from "@/lib/web/session";

export const metadata: Metadata = { title: "Penalties" };

const HORIZONS = [
  { days: 1, label: "Tonight" },
  { days: 7, label: "7 days" },
  { days: 31, label: "31 days" },
  { days: 92, label: "92 days" },
];

export default async function PenaltiesPage({ params, searchParams }: RouteProps): Promise<ReactNode> {
  const staff = await requireStaff(params, "view");
  const query = await searchParams;
  const days = HORIZONS.find((horizon) => String(horizon.days) === query.days)?.days ?? 31;
  const through = addDays(staff.today, days);
  const { charges, accountCount } = await comingCharges(staff, through);
  const missed = charges.filter(({ effectiveOn }) => effectiveOn <= staff.today);
  const total = `${countOf(charges.length, "charge")}, ${formatMoney(sum(charges.map(({ amount }) => amount)))}`;
  const partial =
    accountCount > MOST_ACCOUNTS_PREVIEWED
      ? `, on the first ${MOST_ACCOUNTS_PREVIEWED} of ${countOf(accountCount, "account")}`
      : "";

  const controls = (
    <>
      <Pills
        label="How far ahead"
        tabs={HORIZONS.map((horizon) => ({
          label: horizon.label,
          href: withParams(query, { days: horizon.days }),
          isCurrent: horizon.days === days,
        }))}
      />
      {missed.length > 0 && staff.may("approve") && (
        <FormDialog
          trigger="Assess now"
          title="Assess what is already due"
          description="The worker does this by itself within the hour. Nothing dated after today is assessed."
          action={assessNowAction}
          submit="Assess"
        />
      )}
    </>
  );
  return (
    <>
      <CollectionsHeader staff={staff} current="Penalties" />
      <Stack>
        <Card
          title="Coming"
          description={`Through ${formatDate(through)}, unless they pay first: ${total}${partial}.`}
          action={controls}
          isFlush
        >
          {charges.length === 0 ? (
            <EmptyState title="No penalty or interest is coming by then" />
          ) : (
            <div className="max-h-96 overflow-y-auto">
              <Table
                label="Coming"
                head={
                  <>
                    <Th>Account</Th>
                    <Th>On</Th>
                    <Th>Charge</Th>
                    <Th isNumber>Amount</Th>
                  </>
                }
              >
                {charges.map(({ accountId, number, customer, effectiveOn, label, explanation, amount }, index) => (
                  <tr key={index}>
                    <Td detail={number}>
                      <Link href={staff.href(`/accounts/${accountId}`)} className="link">
                        {customer}
                      </Link>
                    </Td>
                    <Td className="whitespace-nowrap">{formatDate(effectiveOn)}</Td>
                    <Td detail={explanation}>{label}</Td>
                    <Td isNumber>{formatMoney(amount)}</Td>
                  </tr>
                ))}
              </Table>
            </div>
          )}
        </Card>
        <DataList
          staff={staff}
          name="lateCharges"
          title="Assessed"
          searchParams={query}
          empty={
            <EmptyState title="No penalties or interest yet">
              They are assessed each night, as the rate book says.
            </EmptyState>
          }
        />
      </Stack>
    </>
  );
}
