import type { Metadata } from "next";
import type { ReactNode } from "react";
import { setPlantCapacityAction } from "@/app/actions/capacity";
import { PermitsHeader } from "@/components/permits/permits-header";
import { DataList } from "@/components/ui/data-list";
import { FormDialog } from "@/components/ui/dialog";
import { NumberField } from "@/components/ui/fields";
import { Card, EmptyState, Figures, Stack } from "@/components/ui/page";
import { ProgressBar } from "@/components/ui/status";
import { decimal, formatNumber, lesser, sum } from "@/lib/core/decimal";
import { capacityOf, formatEdus } from "@/lib/permits/capacity";
import type { RouteProps } from "@/lib/web/page-props";
import { requireStaff } from "@/lib/web/session";

export const metadata: Metadata = { title: "Capacity" };

export default async function CapacityPage({ params, searchParams }: RouteProps): Promise<ReactNode> {
  const staff = await requireStaff(params, "view");
  const { plant, connected, tapped, reserved, available } = await capacityOf(staff);
  const committed = sum([connected, tapped, reserved]);
  return (
    <>
      <PermitsHeader staff={staff} current="Capacity" />
      <Stack>
        <Figures
          figures={[
            {
              label: "Connected",
              value: formatEdus(connected),
              note: "The properties' units",
              href: staff.href("/units"),
            },
            { label: "Tapped", value: formatEdus(tapped), note: "Not connected yet" },
            { label: "Reserved", value: formatEdus(reserved), note: "Not tapped yet" },
            {
              label: "Available",
              value: available ? formatEdus(available) : "Unknown",
              isAlarming: decimal(available ?? "0").lt(0),
            },
          ]}
        />
        <Card
          title="Plant capacity"
          action={
            staff.may("approve") && (
              <FormDialog
                trigger="Set capacity"
                look="quiet"
                title="Set the plant's capacity"
                action={setPlantCapacityAction}
                submit="Save"
              >
                <NumberField
                  name="edus"
                  label="EDUs"
                  defaultValue={plant ? formatNumber(plant, 0, 6) : ""}
                  hint="Its permitted gallons a day, divided by one EDU's."
                />
              </FormDialog>
            )
          }
        >
          {plant ? (
            <Stack>
              <p>
                {formatNumber(committed)} of {formatEdus(plant)} are connected, tapped or reserved.
              </p>
              <ProgressBar
                label="Capacity committed"
                done={lesser(committed, decimal(plant)).toNumber()}
                total={Number(plant)}
              />
            </Stack>
          ) : (
            <p className="text-muted">Once a manager enters it, nothing can be reserved or tapped beyond it.</p>
          )}
        </Card>
        <DataList
          staff={staff}
          name="reservations"
          title="Requests and reservations"
          searchParams={await searchParams}
          empty={<EmptyState title="No requests">Request a review from an application.</EmptyState>}
        />
      </Stack>
    </>
  );
}
