import { Fragment, type ReactNode } from "react";
import { Table, Td, Th } from "@/components/ui/table";
import { groupBy } from "@/lib/core/collections";
import { formatDate } from "@/lib/core/dates";
import { capitalize } from "@/lib/core/words";
import type { RateBookChange } from "@/lib/rating/compare-rate-books";
import { isoDate } from "@/lib/rating/schema-parts";

/** Cuts a place after its version's date, or else after its first step, so that a heading can say that part once. */
function split(place: string): { heading: string; rest: string } {
  const steps = place.split(" › ");
  const length = steps.slice(0, -1).findIndex((step) => /^from .*\d{4}$/.test(step)) + 1 || 1;
  return { heading: steps.slice(0, length).join(", "), rest: capitalize(steps.slice(length).join(" › ")) };
}

const inWords = (value: string): string => (isoDate.safeParse(value).success ? formatDate(value) : value);

export function ChangesTable({
  changes,
  headings,
}: {
  changes: RateBookChange[];
  headings: [string, string];
}): ReactNode {
  const rows = changes.map((change) => ({ ...change, ...split(change.place) }));
  return (
    <Table
      label="Changes"
      head={
        <>
          <Th>Setting</Th>
          {headings.map((heading) => (
            <Th key={heading} isNumber>
              {heading}
            </Th>
          ))}
        </>
      }
    >
      {[...groupBy(rows, ({ heading }) => heading)].map(([heading, group]) => (
        <Fragment key={heading}>
          <tr className="bg-canvas">
            <th scope="colgroup" colSpan={3} className="px-4 py-1.5 font-semibold">
              {heading}
            </th>
          </tr>
          {group.map(({ place, rest, before, after }) => (
            <tr key={place}>
              <Td className="text-muted">{rest || heading}</Td>
              <Td className="text-right">{inWords(before)}</Td>
              <Td className="text-right font-medium">{inWords(after) || "Removed"}</Td>
            </tr>
          ))}
        </Fragment>
      ))}
    </Table>
  );
}
