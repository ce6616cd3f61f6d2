import type { Metadata } from "next";
import type { ReactNode } from "react";
import { StudyPanel } from "@/components/ratemaking/study-panel";
import { PageHeader } from "@/components/ui/page";
import type { RouteProps } from "@/lib/web/page-props";
import { requireStaff } from "@/lib/web/session";

export const metadata: Metadata = { title: "Rate study" };

export default async function RateStudyPage({ params }: RouteProps): Promise<ReactNode> {
  const staff = await requireStaff(params, "view");
  return (
    <>
      <PageHeader
        title="Study the adopted rates"
        description="To study a change, start a draft under Change rates."
        back={{ href: staff.href("/rates"), label: "Rates" }}
      />
      <StudyPanel staff={staff} />
    </>
  );
}
