"use client";

import { type ReactNode, useSyncExternalStore } from "react";

const neverChanges = () => (): void => undefined;

/** False until the page's scripts have taken over. Before then a click would be lost. */
export function useReady(): boolean {
  return useSyncExternalStore(
    neverChanges,
    () => true,
    () => false,
  );
}

export function DisabledUntilReady({ children }: { children: ReactNode }): ReactNode {
  return (
    <fieldset disabled={!useReady()} className="contents">
      {children}
    </fieldset>
  );
}
