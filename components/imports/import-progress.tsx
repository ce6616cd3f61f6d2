import type { ReactNode } from "react";
import { AutoRefresh } from "@/components/ui/auto-refresh";
import { Card } from "@/components/ui/page";
import { ProgressBar } from "@/components/ui/status";
import { formatCount } from "@/lib/core/words";
import type { Import } from "@/lib/platform/database";

export function ImportProgress({ upload: { status, lines, linesDone } }: { upload: Import }): ReactNode {
  const place = `Line ${formatCount(linesDone)}${lines ? ` of ${formatCount(lines)}` : ""}`;
  return (
    <Card title={status === "checking" ? "Checking every row" : "Saving the rows"}>
      <AutoRefresh />
      <div className="flex flex-col gap-2">
        {lines !== null && <ProgressBar label="Lines done" done={linesDone} total={lines} />}
        <p role="status" className="text-muted">
          {linesDone > 0 ? place : "Reading the file"}. You can leave this page, and the work goes on.
        </p>
      </div>
    </Card>
  );
}
