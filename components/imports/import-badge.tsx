import type { ReactNode } from "react";
import { Badge, type Tone } from "@/components/ui/status";
import type { ImportStatus } from "@/lib/platform/database";

const STATUSES: Record<ImportStatus, [string, Tone]> = {
  mapping: ["Needs its columns", "warn"],
  checking: ["Checking", "info"],
  checked: ["Not saved yet", "warn"],
  importing: ["Importing", "info"],
  imported: ["Imported", "good"],
  undone: ["Undone", "neutral"],
};

export function ImportBadge({ status }: { status: ImportStatus }): ReactNode {
  const [label, tone] = STATUSES[status];
  return <Badge tone={tone}>{label}</Badge>;
}
