import type { Metadata } from "next";
import type { ReactNode } from "react";
import { MoveForm } from "@/components/changes/move-form";
import { PageHeader } from "@/components/ui/page";
import { Notice } from "@/components/ui/status";
import { accountFile } from "@/lib/accounts/account-file";
import { formatDate } from "@/lib/core/dates";
import { formatNumber } from "@/lib/core/decimal";
import { listOf } from "@/lib/core/words";
import { feeUsedFor } from "@/lib/rating/rate-book";
import { currentRateBook } from "@/lib/utilities/rate-books";
import type { RouteProps } from "@/lib/web/page-props";
import { idFrom, orNotFound, requireStaff } from "@/lib/web/session";

export const metadata: Metadata = { title: "Move" };

export default async function MovePage({ params }: RouteProps<"utility" | "id">): Promise<ReactNode> {
  const staff = await requireStaff(params, "edit-accounts");
  const { id, number, customer, property, meters, closedOn } = await orNotFound(
    accountFile(staff, idFrom((await params).id)),
  );
  const { book } = await currentRateBook(staff);
  const inService = meters
    .filter(({ removedOn }) => !removedOn)
    .map(({ id, serial, readings, openingReading, installedOn }) => {
      const latest = [
        ...readings.filter(({ supersededAt, closesOn }) => !supersededAt && closesOn > installedOn),
        { value: openingReading, readOn: installedOn, kind: "actual" },
      ].slice(0, 3);
      return {
        id,
        serial,
        hint: `It read ${listOf(latest.map(({ value, readOn, kind }) => `${formatNumber(value, 0, 6)} on ${formatDate(readOn)}${kind === "estimated" ? " (an estimate)" : ""}`))}.`,
      };
    });
  return (
    <>
      <PageHeader
        title="Record a move"
        description={[customer.name, property?.street].filter(Boolean).join(" · ")}
        back={{ href: staff.href(`/accounts/${id}`), label: `Account ${number}` }}
      />
      {closedOn ? (
        <Notice>This account closed on {formatDate(closedOn)}.</Notice>
      ) : (
        <MoveForm
          accountId={id}
          today={staff.today}
          mailingAddress={customer.mailingAddress}
          meters={inService}
          saleFee={book.fees[feeUsedFor(book, "change-of-ownership") ?? ""]?.name}
        />
      )}
    </>
  );
}
