import type { Metadata } from "next";
import type { ReactNode } from "react";
import { FormatGuide } from "@/components/rates/format-guide";
import { RateBookEditor } from "@/components/rates/rate-book-editor";
import { DownloadLink } from "@/components/ui/button";
import { Item, ItemList } from "@/components/ui/item-list";
import { Card, Columns, PageHeader, Stack } from "@/components/ui/page";
import { formatMoment } from "@/lib/core/dates";
import { currentRateBook } from "@/lib/utilities/rate-books";
import type { RouteProps } from "@/lib/web/page-props";
import { requireStaff } from "@/lib/web/session";

export const metadata: Metadata = { title: "Import rates" };

export default async function RateBookPage({ params }: RouteProps): Promise<ReactNode> {
  const staff = await requireStaff(params, "edit-rates");
  const { source, number } = await currentRateBook(staff);
  const revisions = await staff.db.rateBookRevision.findMany({
    where: { utilityId: staff.utility.id },
    omit: { source: true },
    orderBy: { number: "desc" },
  });
  return (
    <>
      <PageHeader
        title="Import rates"
        description="Open a rate book or an OWRS file, or edit the text. It replaces the whole book once you have checked and saved it."
        back={{ href: staff.href("/rates"), label: "Rates" }}
      />
      <Columns>
        <RateBookEditor initialSource={source} revision={number} today={staff.today} />
        <Stack>
          <FormatGuide />
          <Card title="Revisions" isFlush>
            <ItemList empty="None yet.">
              {revisions.map((revision) => (
                <Item
                  key={revision.id}
                  title={`Revision ${revision.number}`}
                  lines={[`${revision.savedBy}, ${formatMoment(revision.savedAt, staff.utility.timeZone)}`]}
                >
                  <DownloadLink look="quiet" href={staff.href(`/rate-book/download?revision=${revision.id}`)}>
                    Download
                  </DownloadLink>
                </Item>
              ))}
            </ItemList>
          </Card>
        </Stack>
      </Columns>
    </>
  );
}
