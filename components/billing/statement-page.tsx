import { FileDown } from "lucide-react";
import type { ReactNode } from "react";
import { DownloadLink } from "@/components/ui/button";
import { PageHeader } from "@/components/ui/page";
import type { Statement } from "@/lib/billing/statement";
import { formatPeriod } from "@/lib/core/dates";
import { StatementView } from "./statement-view";

interface StatementPageProps {
  statement: Statement;
  /** This page's own address. The PDF is beneath it. */
  href: string;
  back: { href: string; label: string };
  children?: ReactNode;
}

export function StatementPage({ statement, href, back, children }: StatementPageProps): ReactNode {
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
      <StatementView statement={statement} />
    </div>
  );
}
