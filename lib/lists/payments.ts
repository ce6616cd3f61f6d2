import { METHOD_NAMES, PAYMENT_METHODS } from "@/lib/payments/methods";
import { sql } from "@/lib/platform/database";
import type { ListDefinition } from "./list";
import { ACCOUNT_COLUMNS, ACCOUNT_SEARCH_HINT, byAccount } from "./searching";

export const payments: ListDefinition = {
  plural: "payments",
  permission: "view",
  searchHint: ACCOUNT_SEARCH_HINT,
  columns: [
    { key: "receivedOn", label: "Received", kind: "date" },
    ...ACCOUNT_COLUMNS,
    { key: "method", label: "Method" },
    { key: "reference", label: "Reference" },
    { key: "amount", label: "Amount", kind: "money" },
  ],
  filters: PAYMENT_METHODS.map((method) => ({
    value: method,
    label: METHOD_NAMES[method],
    where: sql`method = ${METHOD_NAMES[method]}`,
  })),
  defaultSort: "-receivedOn",
  source(office, search) {
    const { columns, joins } = byAccount(office, search);
    return sql`SELECT k.id, '/accounts/' || a.id AS href, k.effective_on AS received_on, ${columns},
        ${JSON.stringify(METHOD_NAMES)}::jsonb ->> y.method::text AS method, y.reference, k.amount
      FROM payment y JOIN credit k ON k.id = y.credit_id JOIN account a ON a.id = k.account_id ${joins} WHERE y.utility_id = ${office.utility.id}`;
  },
};
