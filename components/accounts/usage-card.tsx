import type { ReactNode } from "react";
import { PairedBars } from "@/components/ui/charts";
import { Card } from "@/components/ui/page";
import { unitName } from "@/lib/core/units";
import type { UsageHistory } from "@/lib/reports/account-history";

export function UsageCard({ history }: { history: UsageHistory | null }): ReactNode {
  if (!history) return null;
  const unit = unitName(history.unit);
  return (
    <Card title="Usage" description={`In ${unit}, as billed`}>
      <PairedBars
        title="Usage against the year before"
        unit={unit}
        names={{ faint: "A year before", strong: "Latest" }}
        points={history.periods.map(({ label, usage, yearBefore }) => ({ label, strong: usage, faint: yearBefore }))}
      />
    </Card>
  );
}
