"use client";

import { useRouter } from "next/navigation";
import { useEffect, useTransition } from "react";

/** Keeps a page up to date while the worker is busy with what it shows. */
export function AutoRefresh(): null {
  const router = useRouter();
  const [isRefreshing, startTransition] = useTransition();
  useEffect(() => {
    if (isRefreshing) return;
    const timer = setInterval(() => startTransition(() => router.refresh()), 700);
    return () => clearInterval(timer);
  }, [router, isRefreshing]);
  return null;
}
