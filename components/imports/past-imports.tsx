import type { ReactNode } from "react";
import { Link } from "@/components/ui/link";
import { Card, EmptyState } from "@/components/ui/page";
import { Pager } from "@/components/ui/pager";
import { Table, Td, Th } from "@/components/ui/table";
import { formatMoment } from "@/lib/core/dates";
import { formatCount } from "@/lib/core/words";
import { IMPORTERS } from "@/lib/imports";
import { summaryOf } from "@/lib/imports/run-import";
import { type SearchParams, pageParam } from "@/lib/web/page-props";
import type { Staff } from "@/lib/web/session";
import { ImportBadge } from "./import-badge";

const PAGE_SIZE = 20;

export async function PastImports({
  staff,
  searchParams,
}: {
  staff: Staff;
  searchParams: SearchParams;
}): Promise<ReactNode> {
  const [where, page] = [{ utilityId: staff.utility.id }, pageParam(searchParams)];
  const count = await staff.db.import.count({ where });
  const uploads = await staff.db.import.findMany({
    where,
    orderBy: { id: "desc" },
    skip: (page - 1) * PAGE_SIZE,
    take: PAGE_SIZE,
  });
  return (
    <Card title="Past imports" isFlush>
      {count === 0 ? (
        <EmptyState title="Nothing imported yet">
          Start with the accounts from your old system. Its own export will do: you say what each column means.
        </EmptyState>
      ) : (
        <Table
          label="Past imports"
          head={
            <>
              <Th>File</Th>
              <Th>Sent</Th>
              <Th>Status</Th>
              <Th isNumber>Rows saved</Th>
              <Th isNumber>Refused</Th>
            </>
          }
        >
          {uploads.map((upload) => {
            const counts = upload.status === "imported" ? summaryOf(upload)?.counts : undefined;
            return (
              <tr key={upload.id}>
                <Td detail={IMPORTERS[upload.kind].name}>
                  <Link href={staff.href(`/imports/${upload.id}`)} className="link">
                    {upload.fileName}
                  </Link>
                </Td>
                <Td detail={upload.actorName}>{formatMoment(upload.startedAt, staff.utility.timeZone)}</Td>
                <Td>
                  <ImportBadge status={upload.status} />
                </Td>
                <Td isNumber>{counts && formatCount(counts.new + counts.changed)}</Td>
                <Td isNumber>{counts && formatCount(counts.refused)}</Td>
              </tr>
            );
          })}
        </Table>
      )}
      <Pager {...{ page, count, searchParams }} pageSize={PAGE_SIZE} />
    </Card>
  );
}
