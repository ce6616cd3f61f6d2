import type { ReactNode } from "react";
import { Columns } from "@/components/ui/page";
import { Notice } from "@/components/ui/status";
import { UserError } from "@/lib/core/errors";
import { lookAtFile } from "@/lib/imports/look-at-file";
import type { Import } from "@/lib/platform/database";
import type { Staff } from "@/lib/web/session";
import { ColumnsForm } from "./columns-form";
import { FormatCard } from "./format-card";

export async function ColumnsStep({ staff, upload }: { staff: Staff; upload: Import }): Promise<ReactNode> {
  const look = await lookAtFile(staff, upload);
  if (look instanceof UserError) return <Notice tone="bad">{look.message}</Notice>;
  const { sheet, choices } = look;
  return (
    <>
      {upload.error && <Notice tone="bad">{upload.error}</Notice>}
      {/* Reading the file another way gives other columns, so both forms start afresh. */}
      <Columns key={JSON.stringify([sheet, choices.layout, choices.hasNoHeadings])}>
        <ColumnsForm id={upload.id} look={look} />
        <FormatCard id={upload.id} look={look} />
      </Columns>
    </>
  );
}
