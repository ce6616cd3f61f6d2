import type { ReactNode } from "react";
import { Item, ItemList } from "@/components/ui/item-list";
import { Link } from "@/components/ui/link";
import { Card } from "@/components/ui/page";
import { Badge } from "@/components/ui/status";
import { formatDate, formatMoment } from "@/lib/core/dates";
import type { Staff } from "@/lib/web/session";

const DRAFTS_LISTED = 12;

export async function DraftsCard({ staff }: { staff: Staff }): Promise<ReactNode> {
  const drafts = await staff.db.rateDraft.findMany({
    where: { utilityId: staff.utility.id },
    omit: { source: true },
    orderBy: { savedAt: "desc" },
  });
  const listed = [
    ...drafts.filter(({ resolution }) => !resolution),
    ...drafts.filter(({ resolution }) => resolution).slice(0, DRAFTS_LISTED),
  ];
  return (
    listed.length > 0 && (
      <Card title="Rate changes" isFlush>
        <ItemList empty="None.">
          {listed.map(({ id, title, effectiveOn, resolution, savedBy, savedAt }) => (
            <Item
              key={id}
              title={
                <Link
                  href={staff.href(`/rate-drafts/${id}${resolution || !staff.may("edit-rates") ? "/review" : ""}`)}
                  className="link"
                >
                  {title}
                </Link>
              }
              lines={[
                [
                  `From ${formatDate(effectiveOn)}`,
                  resolution,
                  `${savedBy}, ${formatMoment(savedAt, staff.utility.timeZone)}`,
                ]
                  .filter(Boolean)
                  .join(" · "),
              ]}
            >
              <span className="mr-2">
                <Badge tone={resolution ? "good" : "info"}>{resolution ? "Adopted" : "Draft"}</Badge>
              </span>
            </Item>
          ))}
        </ItemList>
      </Card>
    )
  );
}
