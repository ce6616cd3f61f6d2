import { CalendarRange, ChevronRight, Gauge, Landmark, Mail as MailIcon } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "@/components/ui/link";
import { type AutopayShown, bankAccountWords } from "@/lib/autopay/authorizations";
import { bankSettingsOf } from "@/lib/autopay/bank-settings";
import { formatMoney } from "@/lib/core/money";
import { hasMail } from "@/lib/platform/settings";
import type { Visit } from "@/lib/web/portal";

export async function AccountMenu({
  visit,
  autopay,
}: {
  visit: Visit;
  autopay: AutopayShown | null;
}): Promise<ReactNode> {
  const { db, account, utility, href } = visit;
  const [plan, meter] = await Promise.all([
    db.budgetPlan.findUnique({ where: { accountId: account.id } }),
    db.meter.findFirst({ where: { accountId: account.id, removedOn: null } }),
  ]);
  const isOpen = !account.closedOn;
  const items = [
    (autopay ?? (isOpen && bankSettingsOf(utility))) && {
      path: "/autopay",
      Icon: Landmark,
      title: "Autopay",
      detail: autopay ? `On, from your ${bankAccountWords(autopay)}` : "Pay each bill from your bank account",
    },
    {
      path: "/contact",
      Icon: MailIcon,
      title: hasMail() ? "Paperless and contact details" : "Contact details",
      detail: account.isPaperless && hasMail() ? `Bills go to ${account.customer.email}` : "Bills come on paper",
    },
    isOpen && {
      path: "/budget",
      Icon: CalendarRange,
      title: "Budget billing",
      detail: plan ? `On, at ${formatMoney(plan.amount)} a bill` : "Pay the same amount on each bill",
    },
    isOpen &&
      meter && {
        path: "/reading",
        Icon: Gauge,
        title: "Send a meter reading",
        detail: "If we could not read your meter",
      },
  ];
  return (
    <nav aria-label="Your account" className="divide-y overflow-hidden rounded-lg border bg-white shadow-xs">
      {items.map(
        (item) =>
          item && (
            <Link
              key={item.path}
              href={href(item.path)}
              className="flex items-center gap-3 px-4 py-3 hover:bg-canvas focus-visible:-outline-offset-2"
            >
              <item.Icon className="size-5 shrink-0 text-accent" aria-hidden />
              <span className="min-w-0 flex-1">
                <span className="block font-medium">{item.title}</span>
                <span className="block text-xs text-muted">{item.detail}</span>
              </span>
              <ChevronRight className="size-4 shrink-0 text-muted" aria-hidden />
            </Link>
          ),
      )}
    </nav>
  );
}
