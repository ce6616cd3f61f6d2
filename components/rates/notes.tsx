import type { ReactNode } from "react";
import { Notice } from "@/components/ui/status";

export function Notes({ notes }: { notes: string[] }): ReactNode {
  return notes.length > 0 && <Notice>{notes.join("\n")}</Notice>;
}
