"use client";

import { useRouter } from "next/navigation";
import { useEffect, useTransition } from "react";

/** Keeps a page up to date while others are changing what it shows. */
export function AutoRefresh({ everyMs = 700 }: { everyMs?: number }): null {
  const router = useRouter();
  const [isRefreshing, startTransition] = useTransition();
  useEffect(() => {
    if (isRefreshing) return;
    const timer = setInterval(() => startTransition(() => router.refresh()), everyMs);
    return () => clearInterval(timer);
  }, [router, isRefreshing, everyMs]);
  return null;
}
