import type { ReactNode } from "react";
import { ButtonLink } from "@/components/ui/button";
import { SectionHeader } from "@/components/ui/section-header";
import { tracksCapacity } from "@/lib/rating/application-fees";
import { currentRateBook } from "@/lib/utilities/rate-books";
import type { Staff } from "@/lib/web/session";

export async function PermitsHeader({
  staff,
  current,
}: {
  staff: Staff;
  current: "Applications" | "Permits" | "Capacity" | "Escrows";
}): Promise<ReactNode> {
  const { book } = await currentRateBook(staff);
  const pages = {
    Applications: "/permits",
    Permits: "/permits/issued",
    ...(tracksCapacity(book) && { Capacity: "/permits/capacity" }),
    Escrows: "/permits/escrows",
  };
  return (
    <SectionHeader staff={staff} title="Permits and escrows" pages={pages} current={current}>
      {staff.may("edit-accounts") && (
        <ButtonLink look="primary" href={staff.href("/permits/new")}>
          New application
        </ButtonLink>
      )}
    </SectionHeader>
  );
}
