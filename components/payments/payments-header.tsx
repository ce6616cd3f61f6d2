import type { ReactNode } from "react";
import { SectionHeader } from "@/components/ui/section-header";
import type { Staff } from "@/lib/web/session";
import { BatchDialog } from "./batch-dialog";

const PAGES = { Payments: "/payments", Batches: "/batches", Adjustments: "/adjustments" };

export function PaymentsHeader({ staff, current }: { staff: Staff; current: keyof typeof PAGES }): ReactNode {
  return (
    <SectionHeader staff={staff} title="Payments" pages={PAGES} current={current}>
      {staff.may("take-payments") && <BatchDialog today={staff.today} />}
    </SectionHeader>
  );
}
