import type { ReactNode } from "react";
import { CenteredPage } from "@/components/shell/centered-page";
import { ButtonLink } from "@/components/ui/button";

export default function Forbidden(): ReactNode {
  return (
    <CenteredPage
      title="Your role does not allow this"
      description="An administrator can change your role in the utility's settings."
    >
      <ButtonLink href="/">Go to your home page</ButtonLink>
    </CenteredPage>
  );
}
