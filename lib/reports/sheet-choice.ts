import type { Office } from "@/lib/access/office";
import type { DateRange } from "@/lib/core/dates";
import { type RouteProgress, routeProgress } from "@/lib/metering/reading-sheet";
import { type CycleWithPeriod, recentPeriods } from "@/lib/utilities/cycles";
import { cycleStandings } from "./overview";

export const routeName = (route: string): string => route || "No route";

export interface SheetChoice {
  cycles: CycleWithPeriod[];
  cycle: CycleWithPeriod;
  periods: DateRange[];
  period: DateRange;
  routes: RouteProgress[];
  /** Null for every route. */
  route: RouteProgress | null;
}

/** The cycle, period and route asked for, or else those next to be billed. Null until some service exists. */
export async function chooseSheet(office: Office, asked: Record<string, unknown>): Promise<SheetChoice | null> {
  const standings = await cycleStandings(office);
  const cycle = (
    standings.find((each) => each.cycle.id === asked.cycle) ??
    standings.find(({ meters }) => meters > 0) ??
    standings[0]
  )?.cycle;
  if (!cycle) return null;
  const periods = recentPeriods(cycle, office);
  const period = periods.find(({ from }) => from === asked.period) ?? cycle.period;
  const routes = await routeProgress(office, cycle.id, period);
  return {
    cycles: standings.map((each) => each.cycle),
    cycle,
    periods,
    period,
    routes,
    route: routes.find(({ route }) => routeName(route) === asked.route) ?? null,
  };
}
