import type { ReactNode } from "react";
import { Link } from "@/components/ui/link";
import { Card } from "@/components/ui/page";
import { Table, Td, Th } from "@/components/ui/table";
import { formatDate } from "@/lib/core/dates";
import { formatMoney } from "@/lib/core/money";
import { type EscrowStanding, escrowTerms } from "@/lib/permits/escrow-standing";
import type { Staff } from "@/lib/web/session";

export function EscrowsCard({ staff, escrows }: { staff: Staff; escrows: EscrowStanding[] }): ReactNode {
  return (
    escrows.length > 0 && (
      <Card title="Escrows" isFlush>
        <Table
          label="Escrows"
          head={
            <>
              <Th>Escrow</Th>
              <Th isNumber>To be paid</Th>
              <Th isNumber>Drawn</Th>
              <Th isNumber>Held</Th>
            </>
          }
        >
          {escrows.map((escrow) => (
            <tr key={escrow.id}>
              <Td detail={escrow.closedOn ? `Closed ${formatDate(escrow.closedOn)}` : escrowTerms(escrow).join(" ")}>
                <Link href={staff.href(`/permits/escrows/${escrow.id}`)} className="link">
                  {escrow.name}
                </Link>
              </Td>
              {[escrow.unpaid, escrow.drawn, escrow.held].map((amount, index) => (
                <Td key={index} isNumber>
                  {formatMoney(amount)}
                </Td>
              ))}
            </tr>
          ))}
        </Table>
      </Card>
    )
  );
}
