import { unique } from "@/lib/core/collections";
import { formatDate } from "@/lib/core/dates";
import { UserError } from "@/lib/core/errors";
import { formatMoney } from "@/lib/core/money";
import { listOf, quoted } from "@/lib/core/words";
import { findTariff } from "@/lib/rating/rate-book";
import { factsOf } from "@/lib/rating/references";
import { REQUEST_FIELDS } from "@/lib/rating/typed-request";
import { openRateBook, rateTyped } from "./open-rate-book";

export interface QuoteOptions {
  usage?: string;
  from?: string;
  to?: string;
  billedOn?: string;
  set: string[];
}

export async function quote(rateBook: string, name: string, options: QuoteOptions): Promise<void> {
  const { book, find } = await openRateBook(rateBook, process.cwd());
  const schedule = find(name);
  const tariff = findTariff(book, schedule);
  const facts = Object.keys(factsOf(book, tariff));
  const typed: Record<string, string> = {
    usage: options.usage ?? "",
    from: options.from ?? "",
    to: options.to ?? "",
    billed_on: options.billedOn ?? "",
  };
  for (const setting of options.set) {
    const [, name = "", value] = /^([^=]+)=(.*)$/.exec(setting) ?? [];
    if (value === undefined)
      throw new UserError(`--set takes fact=value, such as --set bedrooms=3, not ${quoted(setting)}.`);
    if (![...facts, ...REQUEST_FIELDS].includes(name))
      throw new UserError(`${tariff.name} has no fact ${quoted(name)}. It uses ${listOf(facts) || "none"}.`);
    typed[name] = value;
  }

  const { lines, notes, total } = rateTyped(book, schedule, typed);
  const width = Math.max(40, ...lines.map(({ label }) => label.length + 2));
  const row = (label: string, amount: string): string => label.padEnd(width) + formatMoney(amount).padStart(14);
  const versions = unique(lines.map(({ version }) => version))
    .sort()
    .map(formatDate);
  console.log(
    [
      `${book.name}: ${tariff.name}`,
      ...(versions.length > 0 ? [`Rates effective ${listOf(versions)}`] : ["No charge applies."]),
      ...notes,
      "",
      ...lines.flatMap((line) => [row(line.label, line.amount), `  ${line.explanation}`]),
      row("Total", total),
    ].join("\n"),
  );
}
