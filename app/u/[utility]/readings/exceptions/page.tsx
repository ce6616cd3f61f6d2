import type { Metadata } from "next";
import type { ReactNode } from "react";
import { ExceptionList } from "@/components/metering/exception-list";
import { ReadingsHeader, SheetChoosers } from "@/components/metering/readings-header";
import { FieldRow } from "@/components/ui/fields";
import { Card, EmptyState, Stack } from "@/components/ui/page";
import { readingExceptions } from "@/lib/metering/exceptions";
import { chooseSheet } from "@/lib/reports/sheet-choice";
import type { RouteProps } from "@/lib/web/page-props";
import { requireStaff } from "@/lib/web/session";

export const metadata: Metadata = { title: "Reading exceptions" };

export default async function ExceptionsPage({ params, searchParams }: RouteProps): Promise<ReactNode> {
  const staff = await requireStaff(params, "view");
  const choice = await chooseSheet(staff, await searchParams);
  const { rows, count } = choice
    ? await readingExceptions(staff, choice.cycle.id, choice.period, choice.route?.route ?? null)
    : { rows: [], count: 0 };
  return (
    <>
      <ReadingsHeader staff={staff} current="Exceptions" choice={choice} />
      <Stack>
        <div className="max-w-2xl empty:hidden">
          {choice && (
            <FieldRow>
              <SheetChoosers choice={choice} />
            </FieldRow>
          )}
        </div>
        {count === 0 ? (
          <Card>
            <EmptyState title="No exceptions">No unbilled reading in this period is missing or doubtful.</EmptyState>
          </Card>
        ) : (
          <ExceptionList
            rows={rows}
            count={count}
            today={staff.today}
            accountsHref={staff.href("/accounts")}
            canEnter={staff.may("enter-readings")}
          />
        )}
      </Stack>
    </>
  );
}
