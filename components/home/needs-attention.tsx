import Link from "next/link";
import type { ReactNode } from "react";
import { Card } from "@/components/ui/page";
import { stageCounts } from "@/lib/collections/work-lists";
import { countOf } from "@/lib/core/words";
import type { Staff } from "@/lib/web/session";

export async function NeedsAttention({ staff }: { staff: Staff }): Promise<ReactNode> {
  const { db, utility } = staff;
  const [adjustments, batches, orders, ladders] = await Promise.all([
    db.adjustment.count({ where: { utilityId: utility.id, status: "waiting" } }),
    db.paymentBatch.count({ where: { utilityId: utility.id, postedOn: null } }),
    db.fieldOrder.count({ where: { utilityId: utility.id, doneOn: null } }),
    stageCounts(staff),
  ]);
  const items = [
    { count: batches, path: "/batches", words: `${countOf(batches, "batch", "batches")} not posted` },
    { count: adjustments, path: "/adjustments", words: `${countOf(adjustments, "adjustment")} waiting for a manager` },
    { count: orders, path: "/readings/orders", words: `${countOf(orders, "field order")} open` },
    ...ladders.flatMap(({ code, stages }) =>
      stages.map(({ stage, index, count }) => ({
        count,
        path: `/collections/stages/${code}/${index + 1}`,
        words: `${stage.name}: ${countOf(count, "account")} ready`,
      })),
    ),
  ].filter(({ count }) => count > 0);
  if (items.length === 0) return null;
  return (
    <Card title="Needs attention">
      <ul className="flex flex-wrap gap-x-8 gap-y-2">
        {items.map(({ path, words }) => (
          <li key={path}>
            <Link href={staff.href(path)} className="link">
              {words}
            </Link>
          </li>
        ))}
      </ul>
    </Card>
  );
}
