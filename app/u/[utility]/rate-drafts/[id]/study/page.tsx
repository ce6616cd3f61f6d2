import type { Metadata } from "next";
import type { ReactNode } from "react";
import { DraftHeader } from "@/components/ratemaking/draft-header";
import { StudyPanel } from "@/components/ratemaking/study-panel";
import type { RouteProps } from "@/lib/web/page-props";
import { requireDraft } from "@/lib/web/rate-draft";

export const metadata: Metadata = { title: "Rate study" };

export default async function DraftStudyPage({ params }: RouteProps<"utility" | "id">): Promise<ReactNode> {
  const { staff, draft } = await requireDraft(params, "view");
  return (
    <>
      <DraftHeader staff={staff} draft={draft} current="Study" />
      <StudyPanel staff={staff} draft={draft} />
    </>
  );
}
