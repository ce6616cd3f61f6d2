import NextLink from "next/link";
import type { ComponentProps, ReactNode } from "react";

/** Never fetched ahead: every page is made on request, so that would only load the server. */
export function Link(props: Omit<ComponentProps<typeof NextLink>, "prefetch">): ReactNode {
  return <NextLink prefetch={false} {...props} />;
}
