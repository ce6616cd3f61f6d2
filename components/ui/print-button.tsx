"use client";

import type { ReactNode } from "react";
import { Button } from "./button";
import { useReady } from "./use-ready";

export function PrintButton(): ReactNode {
  return (
    <Button disabled={!useReady()} onClick={() => window.print()}>
      Print
    </Button>
  );
}
