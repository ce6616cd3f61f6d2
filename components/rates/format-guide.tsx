import type { ReactNode } from "react";
import { Card } from "@/components/ui/page";

const EXAMPLE = `schedules:
  water:
    name: Water
    fund: water
    frequency: quarterly
    usage: { unit: gallons }
    versions:
      - effective: 2026-01-01
        charges:
          - kind: minimum
            label: Base charge
            amount: 30.00
            includes: 3000
          - kind: tiered
            label: Water
            per: 1000
            tiers:
              - { up_to: 20000, price: 4.10 }
              - { price: 5.25 }`;

export function FormatGuide(): ReactNode {
  return (
    <Card title="How a schedule is written">
      <pre tabIndex={0} className="overflow-x-auto rounded-md bg-canvas p-3 text-xs">
        {EXAMPLE}
      </pre>
      <p className="mt-3 text-muted">
        To work in forms instead, choose Change rates on the Rates page. The manual&apos;s page on rate books covers
        every kind of charge.
      </p>
    </Card>
  );
}
