import type { Metadata } from "next";
import type { ReactNode } from "react";
import { CycleDialog } from "@/components/settings/cycle-dialog";
import { SettingsHeader } from "@/components/settings/settings-header";
import { Card, EmptyState } from "@/components/ui/page";
import { ActionsTh, Table, Td, Th } from "@/components/ui/table";
import { cyclesOf, describeCycle } from "@/lib/utilities/cycles";
import type { RouteProps } from "@/lib/web/page-props";
import { requireStaff } from "@/lib/web/session";

export const metadata: Metadata = { title: "Cycles" };

const COLUMNS = ["Name", "Periods", "Mailed", "Due"];

export default async function CyclesPage({ params }: RouteProps): Promise<ReactNode> {
  const staff = await requireStaff(params, "administer");
  const cycles = await cyclesOf(staff);
  return (
    <>
      <SettingsHeader staff={staff} current="Cycles" />
      <Card
        title="Billing cycles"
        description="Each service is on one cycle, and each cycle has its own bill runs."
        action={<CycleDialog />}
        isFlush
      >
        {cycles.length === 0 ? (
          <EmptyState title="No cycles yet">Add one before you add services.</EmptyState>
        ) : (
          <Table
            label="Billing cycles"
            head={
              <>
                {COLUMNS.map((column) => (
                  <Th key={column}>{column}</Th>
                ))}
                <ActionsTh />
              </>
            }
          >
            {cycles.map((cycle) => (
              <tr key={cycle.id}>
                {COLUMNS.map((column) => (
                  <Td key={column}>{describeCycle(cycle)[column]}</Td>
                ))}
                <Td isNumber className="py-1.5!">
                  <CycleDialog cycle={cycle} />
                </Td>
              </tr>
            ))}
          </Table>
        )}
      </Card>
    </>
  );
}
