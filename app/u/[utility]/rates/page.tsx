import type { Metadata } from "next";
import type { ReactNode } from "react";
import { OldRatesNotice } from "@/components/billing/old-rates-notice";
import { DraftsCard } from "@/components/ratemaking/drafts-card";
import { StartDraftDialog } from "@/components/ratemaking/start-draft-dialog";
import { Notes } from "@/components/rates/notes";
import { ButtonLink, DownloadLink } from "@/components/ui/button";
import { Link } from "@/components/ui/link";
import { Card, EmptyState, PageHeader, Stack } from "@/components/ui/page";
import { Table, Td, Th } from "@/components/ui/table";
import { FREQUENCY_NAMES } from "@/lib/core/calendar";
import { formatDate } from "@/lib/core/dates";
import { unitName } from "@/lib/core/units";
import { capitalize, listOf } from "@/lib/core/words";
import { type RateBook, type Tariff, isSchedule } from "@/lib/rating/rate-book";
import { currentRateBook } from "@/lib/utilities/rate-books";
import type { RouteProps } from "@/lib/web/page-props";
import { type Staff, requireStaff } from "@/lib/web/session";

export const metadata: Metadata = { title: "Rates" };

function howBilled(tariff: Tariff): string {
  if (!isSchedule(tariff)) return tariff.refundable ? "Once, refundable" : "Once";
  return (
    capitalize(
      listOf(
        tariff.frequency.map((each) => FREQUENCY_NAMES[each].toLowerCase()),
        "or",
      ),
    ) + (tariff.usage ? `, by ${unitName(tariff.usage.unit)} used` : "")
  );
}

function TariffTable({
  staff,
  book,
  title,
  tariffs,
}: {
  staff: Staff;
  book: RateBook;
  title: string;
  tariffs: Record<string, Tariff>;
}): ReactNode {
  if (Object.keys(tariffs).length === 0) return null;
  return (
    <Card title={title} isFlush>
      <Table
        label={title}
        head={
          <>
            <Th className="w-1/3">Name</Th>
            <Th className="w-1/3">Billed</Th>
            <Th className="w-1/6">Fund</Th>
            <Th>Latest rates from</Th>
          </>
        }
      >
        {Object.entries(tariffs).map(([code, tariff]) => (
          <tr key={code}>
            <Td>
              <Link href={staff.href(`/rates/${code}`)} className="link">
                {tariff.name}
              </Link>
            </Td>
            <Td>{howBilled(tariff)}</Td>
            <Td>
              {listOf(
                [tariff.fund].flat().map((fund) => book.funds[fund] ?? fund),
                "or",
              )}
            </Td>
            <Td>{tariff.versions.slice(-1).map(({ effective }) => formatDate(effective))}</Td>
          </tr>
        ))}
      </Table>
    </Card>
  );
}

export default async function RatesPage({ params }: RouteProps): Promise<ReactNode> {
  const staff = await requireStaff(params, "view");
  const { book, number } = await currentRateBook(staff);
  return (
    <>
      <PageHeader title="Rates" description={`Revision ${number} of the rate book`}>
        <DownloadLink href={staff.href("/rate-book/download")}>Download</DownloadLink>
        {staff.may("edit-rates") && <ButtonLink href={staff.href("/rate-book")}>Import</ButtonLink>}
        {Object.keys(book.schedules).length > 0 && <ButtonLink href={staff.href("/rate-study")}>Study</ButtonLink>}
        {staff.may("edit-rates") && <StartDraftDialog book={book} today={staff.today} />}
      </PageHeader>
      <Stack>
        <OldRatesNotice staff={staff} />
        <Notes notes={book.notes} />
        <DraftsCard staff={staff} />
        {Object.keys(book.schedules).length === 0 && (
          <Card>
            <EmptyState title="No rate schedules yet">
              A manager enters them from your ordinance with Enter rates, or imports a rate book or an OWRS file.
            </EmptyState>
          </Card>
        )}
        <TariffTable staff={staff} book={book} title="Schedules" tariffs={book.schedules} />
        <TariffTable staff={staff} book={book} title="Fees" tariffs={book.fees} />
      </Stack>
    </>
  );
}
