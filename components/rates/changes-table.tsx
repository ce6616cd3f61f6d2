import type { ReactNode } from "react";
import { Table, Td, Th } from "@/components/ui/table";
import type { RateBookChange } from "@/lib/rating/compare-rate-books";

export function ChangesTable({
  changes,
  headings,
}: {
  changes: RateBookChange[];
  headings: [string, string];
}): ReactNode {
  return (
    <Table
      label="Changes"
      head={
        <>
          <Th>Setting</Th>
          {headings.map((heading) => (
            <Th key={heading}>{heading}</Th>
          ))}
        </>
      }
    >
      {changes.map(({ place, before, after }) => (
        <tr key={place}>
          <Td className="text-muted">{place}</Td>
          <Td>{before}</Td>
          <Td className="font-medium">{after || "Removed"}</Td>
        </tr>
      ))}
    </Table>
  );
}
