import clsx from "clsx";
import { Check } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "@/components/ui/link";
import type { RunStatus } from "@/lib/platform/database";

const STEPS = ["Readings", "Calculate", "Review", "Post", "Deliver"];
const CURRENT: Record<RunStatus, number> = {
  calculating: 1,
  in_review: 2,
  posting: 3,
  posted: 4,
  discarded: -1,
  rebilling: 4,
  reversing: 4,
  reversed: 4,
};

export function RunSteps({
  status,
  readingsHref,
  isDelivered,
}: {
  status: RunStatus;
  readingsHref: string;
  isDelivered?: boolean;
}): ReactNode {
  const current = isDelivered ? STEPS.length : CURRENT[status];
  return (
    <ol aria-label="Steps" className="flex flex-wrap items-center gap-3">
      {STEPS.map((step, index) => (
        <li
          key={step}
          aria-current={index === current ? "step" : undefined}
          className={clsx(
            "flex items-center gap-2 not-last:after:ml-1 not-last:after:h-px not-last:after:w-8 not-last:after:bg-field/60",
            index === current ? "font-semibold" : "text-muted",
          )}
        >
          <span
            className={clsx(
              "grid size-5 place-items-center rounded-full text-xs",
              index === current ? "bg-accent text-white" : "bg-line text-ink",
            )}
          >
            {index < current ? <Check className="size-3" role="img" aria-label="Done" /> : index + 1}
          </span>
          {index === 0 ? (
            <Link href={readingsHref} className="link">
              {step}
            </Link>
          ) : (
            step
          )}
        </li>
      ))}
    </ol>
  );
}
