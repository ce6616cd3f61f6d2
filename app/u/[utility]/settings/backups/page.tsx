import type { Metadata } from "next";
import type { ReactNode } from "react";
import { SettingsHeader } from "@/components/settings/settings-header";
import { DownloadLink } from "@/components/ui/button";
import { Card, Details, Stack } from "@/components/ui/page";
import { Notice } from "@/components/ui/status";
import { formatMoment } from "@/lib/core/dates";
import { formatCount, formatFileSize } from "@/lib/core/words";
import { backupStanding } from "@/lib/jobs/nightly-backup";
import { backupsKept } from "@/lib/platform/backup-folder";
import { dataDirectory } from "@/lib/platform/settings";
import type { RouteProps } from "@/lib/web/page-props";
import { requireStaff } from "@/lib/web/session";

export const metadata: Metadata = { title: "Backups" };

export default async function BackupsPage({ params }: RouteProps): Promise<ReactNode> {
  const staff = await requireStaff(params, "administer");
  const { last, age, error, needsAttention } = await backupStanding(staff.db, staff.now);
  const kept = backupsKept();
  const keyPlace = process.env.CURBSTOP_ENCRYPTION_KEY
    ? "the setting CURBSTOP_ENCRYPTION_KEY"
    : `the file ${dataDirectory()}/secrets/encryption-key`;
  return (
    <>
      <SettingsHeader staff={staff} current="Backups" />
      <Card
        title="Nightly backups"
        description={kept > 0 ? `The last ${formatCount(kept)} are kept.` : "They are turned off on this server."}
        className="max-w-3xl"
      >
        <Stack>
          {needsAttention && (
            <Notice tone="bad">
              {error ?? "No backup has been made for two days. Check that Curbstop's worker is running."}
            </Notice>
          )}
          {last ? (
            <Details
              items={{
                Age: age,
                Made: formatMoment(last.madeAt, staff.utility.timeZone),
                Size: formatFileSize(Number(last.bytes)),
                "Kept in": staff.user.isOwner && <span className="break-all">{last.place}</span>,
              }}
            />
          ) : (
            <p>None has been made yet.{kept > 0 && " The first is due within the hour."}</p>
          )}
          <p className="text-muted">
            A backup on the same computer does not survive its loss. Keep a copy somewhere else, as safely as your paper
            files, along with the encryption key
            {staff.user.isOwner && (
              <>
                : <span className="break-all">{keyPlace}</span>
              </>
            )}
            .
          </p>
          {staff.user.isOwner ? (
            <div>
              <DownloadLink href="/backup">Download a backup now</DownloadLink>
            </div>
          ) : (
            <p className="text-muted">The first administrator can download one here.</p>
          )}
        </Stack>
      </Card>
    </>
  );
}
