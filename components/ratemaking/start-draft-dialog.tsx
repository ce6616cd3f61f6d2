import type { ReactNode } from "react";
import { startDraftAction } from "@/app/actions/rates";
import { FormDialog } from "@/components/ui/dialog";
import { Checkbox, DateField, FieldRow, NumberField, TextField } from "@/components/ui/fields";
import { type CalendarDate, addMonths, monthOf, typedDate, withDay, yearOf } from "@/lib/core/dates";
import { versionedParts } from "@/lib/rating/new-versions";
import type { RateBook } from "@/lib/rating/rate-book";

export function StartDraftDialog({ book, today }: { book: RateBook; today: CalendarDate }): ReactNode {
  const parts = versionedParts(book).filter(({ section }) => section !== "fees");
  const isFirst = parts.length === 0;
  const isAllMonthly = Object.values(book.schedules).every(({ frequency }) => frequency.join() === "monthly");
  const effectiveOn = isFirst
    ? withDay(addMonths(today, -3 - ((monthOf(today) - 1) % 3)), 1)
    : withDay(addMonths(today, isAllMonthly ? 1 : 3 - ((monthOf(today) - 1) % 3)), 1);
  return (
    <FormDialog
      trigger={isFirst ? "Enter rates" : "Change rates"}
      look="primary"
      title="Start a draft"
      description="You edit, check and study it. Nothing is billed by it until you adopt it."
      action={startDraftAction}
      submit="Start draft"
    >
      <FieldRow>
        <TextField name="title" label="Name" defaultValue={isFirst ? "First rates" : `${yearOf(effectiveOn)} rates`} />
        <DateField
          name="effectiveOn"
          label="Takes effect"
          defaultValue={typedDate(effectiveOn)}
          hint={isFirst ? "No later than the first day that you will bill." : undefined}
        />
      </FieldRow>
      {!isFirst && (
        <>
          <fieldset>
            <legend className="font-medium">New prices for</legend>
            <div className="grid gap-x-4 sm:grid-cols-2 [&_label]:font-normal">
              {parts.map(({ section, code, part }) => (
                <Checkbox
                  key={`${section}:${code}`}
                  name={`parts.${section}:${code}`}
                  label={part.name}
                  defaultChecked
                />
              ))}
            </div>
            <p className="text-xs text-muted">
              Untick them all to change only fees, penalties or collections, or to correct a mistake.
            </p>
          </fieldset>
          <NumberField
            name="percent"
            label="Raise them by, in percent"
            hint="Optional. You can change each price next."
          />
        </>
      )}
    </FormDialog>
  );
}
