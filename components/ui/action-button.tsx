"use client";

import { type ComponentProps, type ReactNode, useTransition } from "react";
import { toast } from "sonner";
import type { Action } from "@/lib/web/action-result";
import { Button } from "./button";
import { formDataOf, useAction } from "./use-action";
import { useReady } from "./use-ready";

/** Does something at one click. Only for what moves no money and is easily undone. */
export function ActionButton({
  action,
  values = {},
  ...props
}: { action: Action; values?: Record<string, string> } & ComponentProps<typeof Button>): ReactNode {
  const send = useAction(action);
  const [isPending, startTransition] = useTransition();
  const isReady = useReady();

  async function act(): Promise<void> {
    const result = await send(formDataOf(values));
    if (!result.ok) toast.error(Object.values(result.errors).join(" "), { duration: 10_000 });
    else if (result.message) toast.success(result.message);
  }

  return <Button disabled={!isReady || isPending} onClick={() => startTransition(act)} {...props} />;
}
