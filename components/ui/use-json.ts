"use client";

import { useEffect, useState } from "react";

/** Reads JSON whenever the address changes. Undefined while waiting, so an earlier answer is never shown; null on failure. */
export function useJson<Value>(address: string | null): Value | null | undefined {
  const [answer, setAnswer] = useState<{ address: string; value: Value | null }>();
  useEffect(() => {
    if (!address) return;
    const request = new AbortController();
    fetch(address, { signal: request.signal })
      .then((response) => response.json())
      .then((value: Value) => setAnswer({ address, value }))
      .catch(() => request.signal.aborted || setAnswer({ address, value: null }));
    return () => request.abort();
  }, [address]);
  return answer?.address === address ? answer.value : undefined;
}
