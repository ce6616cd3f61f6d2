import type { Office } from "@/lib/access/office";
import { type CalendarDate, addDays, earlier } from "@/lib/core/dates";
import { type Decimal, ONE, sum } from "@/lib/core/decimal";
import { cents } from "@/lib/core/money";
import type { Funds } from "@/lib/ledger/funds";
import { post } from "@/lib/ledger/post";
import type { NewCharge, NewCredit } from "@/lib/ledger/write-entries";
import { type CopyValue, copyRows, newId } from "@/lib/platform/database";
import type { AccountRow } from "./account-row";

const TABLES = ["customer", "property", "unit", "account", "service", "service_fact", "meter"] as const;

/** Gathers a batch of new accounts, and writes each table with one COPY. */
export class AccountWriter {
  private readonly rows = new Map(TABLES.map((table) => [table, [] as Record<string, CopyValue>[]]));
  private readonly charges: NewCharge[] = [];
  private readonly credits: NewCredit[] = [];

  constructor(
    private readonly office: Office,
    private readonly funds: Funds,
    private readonly importId: string,
  ) {}

  private add(table: (typeof TABLES)[number], row: Record<string, CopyValue>): string {
    const id = newId();
    this.rows
      .get(table)
      ?.push({ ...(table === "service_fact" ? {} : { id }), ...row, utilityId: this.office.utility.id });
    return id;
  }

  private addCustomer(customer: Partial<AccountRow["customer"]>): string {
    return this.add("customer", { email: "", phone: "", ...customer, importId: this.importId });
  }

  addProperty({ property, owner, units: { homes, businesses, edus } }: AccountRow): string {
    const propertyId = this.add("property", {
      ...property,
      ownerId: owner && this.addCustomer(owner),
      importId: this.importId,
    });
    const kinds = [...Array<string>(homes).fill("residential"), ...Array<string>(businesses).fill("commercial")];
    // The first unit takes what dividing leaves over, so that the property's EDUs are exactly those given.
    const each = edus ? edus.div(kinds.length || 1).toDecimalPlaces(2, 1) : ONE;
    const first = edus ? edus.minus(each.times(kinds.length - 1)) : ONE;
    kinds.forEach((kind, index) =>
      this.add("unit", {
        propertyId,
        kind,
        label: kinds.length > 1 ? `Unit ${index + 1}` : "Main unit",
        edus: (index === 0 ? first : each).toFixed(),
      }),
    );
    return propertyId;
  }

  addAccount(row: AccountRow, propertyId: string | null): string {
    const { today } = this.office;
    const openedOn = row.services.reduce<CalendarDate>((date, { startsOn }) => earlier(date, startsOn), today);
    const accountId = this.add("account", {
      number: row.number,
      class: row.class,
      customerId: this.addCustomer(row.customer),
      propertyId,
      openedOn,
      importId: this.importId,
    });

    // No later than the first day billed, so that a credit pays the first bill whenever that is dated.
    const broughtOn = earlier(openedOn, row.balancesOn);
    const entry = (fund: string, label: string, amount: string, effectiveOn = broughtOn): Omit<NewCredit, "kind"> => ({
      id: newId(),
      accountId,
      fundId: this.funds.byCode(fund).id,
      label,
      explanation: "Brought over from the previous system",
      amount,
      effectiveOn,
    });
    if (row.deposit.gt(0)) {
      const deposit: NewCharge = { ...entry(row.fund, "Security deposit", cents(row.deposit)), kind: "deposit" };
      this.charges.push(deposit);
      this.credits.push({
        ...entry(row.fund, "Security deposit, already paid", deposit.amount),
        kind: "opening",
        firstChargeIds: [deposit.id],
      });
    }
    for (const { fund, age, amount } of row.balances) {
      const { name } = this.funds.byCode(fund);
      const dueOn = addDays(row.balancesOn ?? today, -age.daysLate);
      if (amount.lt(0))
        this.credits.push({ ...entry(fund, `Opening credit: ${name}`, cents(amount.neg())), kind: "opening" });
      else
        this.charges.push({
          ...entry(
            fund,
            `Opening balance: ${name}${age.daysLate > 0 ? `, ${age.label}` : ""}`,
            cents(amount),
            earlier(broughtOn, dueOn),
          ),
          kind: "opening",
          dueOn,
        });
    }
    return accountId;
  }

  addService(
    accountId: string,
    { choice, cycle, startsOn, standingUsage, facts }: AccountRow["services"][number],
  ): void {
    const serviceId = this.add("service", {
      accountId,
      cycleId: cycle.id,
      schedule: choice.code,
      startsOn,
      standingUsage,
    });
    for (const [name, value] of facts)
      this.add("service_fact", { accountId, serviceId, name, value, effectiveOn: startsOn });
  }

  addMeter(accountId: string, meter: NonNullable<AccountRow["meter"]>): void {
    this.add("meter", { ...meter, accountId });
  }

  async write(): Promise<void> {
    for (const [table, rows] of this.rows) await copyRows(this.office.db, table, rows);
    await post(this.office, { charges: this.charges, credits: this.credits });
  }
}

/** What a row adds to the preview's totals, to hold against the old system's. */
export function amountsOf({ balances, deposit }: AccountRow, funds: Funds): Record<string, Decimal> {
  const totalIn = (fund?: string): Decimal =>
    sum(balances.filter((part) => !fund || part.fund === fund).map(({ amount }) => amount));
  return {
    "Opening balances": totalIn(),
    ...Object.fromEntries(balances.map(({ fund }) => [`Of which ${funds.byCode(fund).name}`, totalIn(fund)])),
    Deposits: deposit,
  };
}
