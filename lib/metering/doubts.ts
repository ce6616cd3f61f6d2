import { type CalendarDate, daysBetween } from "@/lib/core/dates";
import { type Decimal, decimal, formatNumber, sum } from "@/lib/core/decimal";
import { convertVolume, formatVolume } from "@/lib/core/units";
import { type MeterRecord, type MeterUsage, openingOf, usageBetween } from "./measure";

const HIGH_TIMES_USUAL = decimal("2.5");
const LOW_TIMES_USUAL = decimal("0.25");
// Below this, even a large ratio is a small bill.
const NOTABLE_GALLONS = decimal("3000");

const daysOf = ({ start, end }: MeterUsage): number => daysBetween(start.closesOn, end.closesOn);

/** What the meter would normally use between two days: as in the same season last year, or else as of late. */
export function usualUsage(meter: MeterRecord, from: CalendarDate, to: CalendarDate): Decimal | null {
  const points = [openingOf(meter), ...meter.readings.filter(({ closesOn }) => closesOn <= from)];
  const history = points.flatMap((end, index) => {
    const start = points[index - 1];
    return (start && start.closesOn < end.closesOn && usageBetween(meter, start, end)) || [];
  });
  const yearAgo = history.filter(({ end }) => Math.abs(daysBetween(end.closesOn, to) - 365) <= 10);
  const basis = yearAgo.length > 0 ? yearAgo : history.slice(-4);
  if (basis.length === 0) return null;
  const days = basis.reduce((total, each) => total + daysOf(each), 0);
  return sum(basis.map(({ usage }) => usage))
    .times(daysBetween(from, to))
    .div(days)
    .toSignificantDigits(3);
}

/** Why a clerk should look twice at this usage, if at all. */
export function doubtAbout(meter: MeterRecord, measured: MeterUsage): string | null {
  if (measured.rolledOver) return "The dials rolled over";
  const usage = decimal(measured.usage);
  const usual = usualUsage(meter, measured.start.closesOn, measured.end.closesOn);
  if (usage.isZero() && meter.role === "main" && !usual?.isZero()) return "No usage";
  if (!usual) {
    const gallonsADay = convertVolume(usage, meter.unit, "gallons").div(Math.max(1, daysOf(measured)));
    return gallonsADay.gt(NOTABLE_GALLONS) ? "High for a meter with no history" : null;
  }
  if (convertVolume(usage.minus(usual).abs(), meter.unit, "gallons").lt(NOTABLE_GALLONS)) return null;
  const theUsual = `the usual ${formatVolume(usual, meter.unit)}`;
  if (usage.gt(usual.times(HIGH_TIMES_USUAL)))
    return `High: ${usual.isZero() ? "well above" : `${formatNumber(usage.div(usual), 0, 1)} times`} ${theUsual}`;
  return usage.lt(usual.times(LOW_TIMES_USUAL)) ? `Low: far below ${theUsual}` : null;
}
