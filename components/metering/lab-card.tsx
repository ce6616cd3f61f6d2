import type { ReactNode } from "react";
import { saveSampleAction } from "@/app/actions/metering";
import { FormDialog } from "@/components/ui/dialog";
import { DateField, FieldRow, NumberField } from "@/components/ui/fields";
import { Item, ItemList } from "@/components/ui/item-list";
import { Card } from "@/components/ui/page";
import { groupBy } from "@/lib/core/collections";
import { type CalendarDate, formatDate, fromDbDate, typedDate } from "@/lib/core/dates";
import { formatNumber } from "@/lib/core/decimal";
import { sampledFacts } from "@/lib/metering/lab-samples";
import type { Account, LabSample } from "@/lib/platform/database";
import { currentRateBook } from "@/lib/utilities/rate-books";
import type { Staff } from "@/lib/web/session";

const DAYS_SHOWN = 12;

export async function LabCard({ staff, account }: { staff: Staff; account: Account }): Promise<ReactNode> {
  const facts = sampledFacts((await currentRateBook(staff)).book);
  if (facts.length === 0) return null;
  const samples = await staff.db.labSample.findMany({
    where: { accountId: account.id },
    orderBy: { sampledOn: "desc" },
    take: DAYS_SHOWN * facts.length,
  });
  if (samples.length === 0 && account.class === "residential") return null;
  const valueOf = (results: LabSample[], name: string): string | undefined =>
    results.find((each) => each.name === name)?.value.toFixed();

  function dialog(day: CalendarDate | null, results: LabSample[]): ReactNode {
    const title = day ? `Edit lab results of ${formatDate(day)}` : "Add lab results";
    return (
      staff.may("enter-readings") && (
        <FormDialog
          trigger={day ? "Edit" : "Add"}
          triggerLabel={title}
          look="quiet"
          title={title}
          description="A bill uses the average of its period's results. A blank one is left out."
          action={saveSampleAction}
          values={{ accountId: account.id, ...(day && { sampledOn: day }) }}
          submit="Save"
        >
          {!day && (
            <DateField
              name="sampledOn"
              label="Sampled on"
              defaultValue={typedDate(staff.today)}
              hint="This replaces any results for that day."
            />
          )}
          <FieldRow>
            {facts.map(([name, { label, unit }]) => (
              <NumberField
                key={name}
                name={`results.${name}`}
                label={label}
                hint={unit?.[1]}
                defaultValue={valueOf(results, name)}
              />
            ))}
          </FieldRow>
        </FormDialog>
      )
    );
  }

  return (
    <Card title="Lab results" isFlush action={dialog(null, [])}>
      <ItemList empty="No samples.">
        {[...groupBy(samples, ({ sampledOn }) => fromDbDate(sampledOn))].slice(0, DAYS_SHOWN).map(([day, results]) => {
          const figures = facts.flatMap(([name, { label }]) => {
            const value = valueOf(results, name);
            return value ? `${label} ${formatNumber(value)}` : [];
          });
          return (
            <Item key={day} title={formatDate(day)} lines={[figures.join(" · ")]}>
              {dialog(day, results)}
            </Item>
          );
        })}
      </ItemList>
    </Card>
  );
}
