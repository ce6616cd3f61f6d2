import { WIDEST_PERCENT } from "./tally";

const MOST_BARS = 10;

/** Groups accounts by their change into bars of one width, with those that do not change apart. */
export function histogramOf(accountsByPercent: Record<string, number>): { label: string; accounts: number }[] {
  const counts = Object.entries(accountsByPercent).map(([percent, accounts]) => ({
    percent: Number(percent),
    accounts,
  }));
  if (counts.length === 0) return [];
  const [least, most] = [
    Math.min(0, ...counts.map(({ percent }) => percent)),
    Math.max(0, ...counts.map(({ percent }) => percent)),
  ];
  const width = [1, 2, 5, 10].find((each) => (most - least) / each <= MOST_BARS) ?? 25;
  const barOf = (percent: number): number => Math.sign(percent) * Math.ceil(Math.abs(percent) / width);
  return Array.from({ length: barOf(most) - barOf(least) + 1 }, (_, index) => {
    const bar = barOf(least) + index;
    const [near, far] = [(Math.abs(bar) - 1) * width, Math.abs(bar) * width];
    const sign = bar < 0 ? "−" : "+";
    return {
      label: bar === 0 ? "No change" : far > WIDEST_PERCENT ? `Over +${near}%` : `${sign}${near}–${far}%`,
      accounts: counts
        .filter(({ percent }) => barOf(percent) === bar)
        .reduce((total, { accounts }) => total + accounts, 0),
    };
  });
}
