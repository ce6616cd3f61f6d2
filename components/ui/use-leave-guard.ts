"use client";

import { useEffect } from "react";

/** Asks before a link or the browser takes the user away from unsaved work. */
export function useLeaveGuard(isUnsaved: boolean): void {
  useEffect(() => {
    if (!isUnsaved) return;
    const listening = new AbortController();
    const options = { signal: listening.signal, capture: true };
    window.addEventListener("beforeunload", (event) => event.preventDefault(), options);
    document.addEventListener(
      "click",
      (event) => {
        if (!(event.target as Element).closest("a[href]") || window.confirm("Leave without saving your changes?"))
          return;
        event.preventDefault();
        event.stopPropagation();
      },
      options,
    );
    return () => listening.abort();
  }, [isUnsaved]);
}
