import type { ReactNode } from "react";
import { correctRunAction } from "@/app/actions/runs";
import { FormDialog } from "@/components/ui/dialog";
import type { BillRun } from "@/lib/platform/database";

export function CorrectRunDialogs({ run, hasOldRates }: { run: BillRun; hasOldRates: boolean }): ReactNode {
  return (
    <>
      <FormDialog
        trigger="Reverse run"
        title={`Reverse run ${run.number}`}
        action={correctRunAction}
        values={{ runId: run.id, status: "reversing" }}
        submit="Preview"
        submitLook="danger"
        description="Cancels every bill in it, with their penalties. Payments stay on the accounts, the bills stay readable, and the period can be billed again."
      />
      {hasOldRates && (
        <FormDialog
          trigger="Rebill at current rates"
          look="primary"
          title={`Rebill run ${run.number}`}
          action={correctRunAction}
          values={{ runId: run.id, status: "rebilling" }}
          submit="Preview"
          description="Prices each bill again under the current rate book, and posts the differences."
        />
      )}
    </>
  );
}
