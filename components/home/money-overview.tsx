import Link from "next/link";
import type { ReactNode } from "react";
import { PairedBars } from "@/components/ui/charts";
import { Card, Columns, Figures } from "@/components/ui/page";
import { Table, Td } from "@/components/ui/table";
import { formatMonth } from "@/lib/core/dates";
import { sum } from "@/lib/core/decimal";
import { formatMoney } from "@/lib/core/money";
import { countOf } from "@/lib/core/words";
import { ageingOf, billedAndCollected } from "@/lib/reports/overview";
import type { Staff } from "@/lib/web/session";

export async function MoneyOverview({ staff }: { staff: Staff }): Promise<ReactNode> {
  const [ageing, months] = await Promise.all([ageingOf(staff), billedAndCollected(staff)]);
  const late = {
    "1–30 days late": ageing.upTo30,
    "31–60 days late": ageing.upTo60,
    "61–90 days late": ageing.upTo90,
    "Over 90 days late": ageing.over90,
  };
  const pastDue = sum(Object.values(late));
  const owingHref = staff.href("/accounts?filter=owing&sort=-balance");
  const pastDueHref = staff.href("/accounts?filter=past-due&sort=-pastDue");
  return (
    <>
      <Figures
        figures={[
          {
            label: "Billed",
            value: formatMoney(sum(months.map(({ billed }) => billed))),
            note: "Last 12 months",
            href: staff.href("/runs"),
          },
          {
            label: "Collected",
            value: formatMoney(sum(months.map(({ collected }) => collected))),
            note: "Last 12 months",
            href: staff.href("/payments"),
          },
          {
            label: "Owed",
            value: formatMoney(pastDue.plus(ageing.current)),
            note: "All open charges",
            href: owingHref,
          },
          {
            label: "Past due",
            value: formatMoney(pastDue),
            note: countOf(ageing.accountsPastDue, "account"),
            href: pastDueHref,
          },
        ]}
      />
      <Columns>
        <Card title="Billed and collected">
          <PairedBars
            title="Billed and collected by month"
            unit="$"
            names={{ faint: "Billed", strong: "Collected" }}
            points={months.map(({ month, billed, collected }) => ({
              label: formatMonth(month),
              faint: billed,
              strong: collected,
            }))}
          />
        </Card>
        <Card title="Owed, by age" isFlush className="self-stretch">
          <Table label="Owed, by age">
            {Object.entries({ "Not yet due": ageing.current, ...late }).map(([label, amount], index) => (
              <tr key={label}>
                <Td>{label}</Td>
                <Td isNumber>
                  <Link href={index === 0 ? owingHref : pastDueHref} className="link">
                    {formatMoney(amount)}
                  </Link>
                </Td>
              </tr>
            ))}
          </Table>
        </Card>
      </Columns>
    </>
  );
}
