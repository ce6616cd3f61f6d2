import { FileDown } from "lucide-react";
import type { ReactNode } from "react";
import { DownloadLink } from "@/components/ui/button";
import { PageHeader, Stack } from "@/components/ui/page";
import { Notice } from "@/components/ui/status";
import type { Statement } from "@/lib/billing/statement";
import { formatPeriod } from "@/lib/core/dates";
import { CorrectionView, StatementView } from "./statement-view";

interface StatementPageProps {
  statement: Statement;
  /** This page's own address. The PDF is beneath it. */
  href: string;
  back: { href: string; label: string };
  isSettled?: boolean;
  children?: ReactNode;
}

export function StatementPage({ statement, href, back, isSettled, children }: StatementPageProps): ReactNode {
  const { number, period } = statement;
  return (
    <div className="max-w-3xl">
      <PageHeader
        title={`${number ? "Bill" : "Draft"} for ${formatPeriod(period)}`}
        description={number ? `Bill ${number}` : "As the customer will see it once the run is posted."}
        back={back}
      >
        {children}
        <DownloadLink href={`${href}/pdf`}>
          <FileDown aria-hidden /> PDF
        </DownloadLink>
      </PageHeader>
      <Stack>
        {isSettled && <Notice tone="good">Nothing is owed on this bill any more.</Notice>}
        {statement.corrections.toReversed().map((correction, index) => (
          <CorrectionView key={index} correction={correction} />
        ))}
        {statement.corrections.length > 0 && <Notice>Below is the bill as it was first issued.</Notice>}
        <StatementView statement={statement} />
      </Stack>
    </div>
  );
}
