import { Circle, CircleCheck } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { Card } from "@/components/ui/page";
import type { Permission } from "@/lib/access/roles";
import { currentRateBook } from "@/lib/utilities/rate-books";
import type { Staff } from "@/lib/web/session";

/** The way from a new utility to its first bills. */
export async function FirstSteps({ staff }: { staff: Staff }): Promise<ReactNode> {
  const { db, utility } = staff;
  const where = { utilityId: utility.id };
  const { book } = await currentRateBook(staff);
  const steps: { title: string; detail: string; path: string; permission: Permission; isDone: boolean }[] = [
    {
      title: "Add your address and how to pay",
      detail: "They print on every bill.",
      path: "/settings",
      permission: "administer",
      isDone: utility.address !== "",
    },
    {
      title: "Enter your rates",
      detail: "Check each against the ordinance in force.",
      path: "/rates",
      permission: "view",
      isDone: Object.keys(book.schedules).length > 0,
    },
    {
      title: "Bring in your accounts",
      detail: "Import them from your old system's spreadsheet, or open them one by one under Accounts.",
      path: "/imports",
      permission: "import",
      isDone: (await db.account.findFirst({ where: { ...where, isUndone: false } })) !== null,
    },
    {
      title: "Invite your staff",
      detail: "Clerks, managers and auditors each get their own sign-in.",
      path: "/settings/staff",
      permission: "administer",
      isDone: (await db.membership.count({ where })) > 1,
    },
    {
      title: "Enter readings and run the bills",
      detail: "You review every bill before it is posted.",
      path: "/runs",
      permission: "view",
      isDone: false,
    },
  ];
  return (
    <Card title="Getting to your first bills" isFlush>
      <ol className="divide-y">
        {steps.map(({ title, detail, path, permission, isDone }) => (
          <li key={title} className="flex gap-3 px-4 py-3">
            {isDone ? (
              <CircleCheck className="size-5 shrink-0 text-good" role="img" aria-label="Done" />
            ) : (
              <Circle className="size-5 shrink-0 text-field" role="img" aria-label="To do" />
            )}
            <div>
              {staff.may(permission) ? (
                <Link href={staff.href(path)} className="link">
                  {title}
                </Link>
              ) : (
                <span className="font-medium">{title}</span>
              )}
              <p className="text-muted">{detail}</p>
            </div>
          </li>
        ))}
      </ol>
    </Card>
  );
}
