"use client";

import type { ReactNode } from "react";
import { CenteredPage } from "@/components/shell/centered-page";
import { Button } from "@/components/ui/button";

export default function ErrorPage({ retry }: { retry: () => void }): ReactNode {
  return (
    <CenteredPage
      title="This page could not be shown"
      description="Nothing was lost. If it keeps happening, the server's log has the cause."
    >
      <Button onClick={retry}>Try again</Button>
    </CenteredPage>
  );
}
