import type { ReactNode } from "react";
import { CenteredPage } from "@/components/shell/centered-page";
import { ButtonLink } from "@/components/ui/button";

export default function NotFound(): ReactNode {
  return (
    <CenteredPage
      title="That page is not here"
      description="The address may be mistyped, or the page may belong to someone else."
    >
      <ButtonLink href="/">Go to your home page</ButtonLink>
    </CenteredPage>
  );
}
