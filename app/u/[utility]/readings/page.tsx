import type { Metadata } from "next";
import type { ReactNode } from "react";
import { ReadingSheet } from "@/components/metering/reading-sheet";
import { ButtonLink } from "@/components/ui/button";
import { FieldRow } from "@/components/ui/fields";
import { Card, EmptyState, PageHeader, Stack } from "@/components/ui/page";
import { Pager } from "@/components/ui/pager";
import { UrlSelect } from "@/components/ui/url-controls";
import { formatPeriod } from "@/lib/core/dates";
import { SHEET_PAGE_SIZE, readingSheet, routeProgress } from "@/lib/metering/reading-sheet";
import { cycleStandings } from "@/lib/reports/overview";
import { recentPeriods } from "@/lib/utilities/cycles";
import { type RouteProps, pageParam, textParam } from "@/lib/web/page-props";
import { requireStaff } from "@/lib/web/session";

export const metadata: Metadata = { title: "Readings" };

const routeName = (route: string): string => route || "No route";

export default async function ReadingsPage({ params, searchParams }: RouteProps): Promise<ReactNode> {
  const staff = await requireStaff(params, "view");
  const query = await searchParams;
  const standings = await cycleStandings(staff);
  const cycle = (
    standings.find((each) => each.cycle.id === query.cycle) ??
    standings.find(({ meters }) => meters > 0) ??
    standings[0]
  )?.cycle;
  const header = (
    <PageHeader
      title="Readings"
      description={staff.may("enter-readings") && "Type a reading and press Enter. Each one saves at once."}
    />
  );
  const nothingToRead = (
    <Card>
      <EmptyState
        title="No meters to read"
        action={<ButtonLink href={staff.href("/accounts")}>Go to accounts</ButtonLink>}
      >
        A meter appears here when its account has a metered service in the period.
      </EmptyState>
    </Card>
  );
  if (!cycle)
    return (
      <>
        {header}
        {nothingToRead}
      </>
    );

  const periods = recentPeriods(cycle, staff);
  const period = periods.find(({ from }) => from === query.period) ?? cycle.period;
  const routes = await routeProgress(staff, cycle.id, period);
  const chosen = routes.find(({ route }) => routeName(route) === textParam(query, "route"));
  const progress =
    chosen ??
    routes.reduce((all, { read, total }) => ({ read: all.read + read, total: all.total + total }), {
      read: 0,
      total: 0,
    });
  const page = pageParam(query);
  const rows = await readingSheet(staff, cycle.id, period, chosen?.route ?? null, page);

  const choosers = (
    <>
      {standings.length > 1 && (
        <UrlSelect
          name="cycle"
          label="Cycle"
          value={cycle.id}
          resets={["period", "route"]}
          options={standings.map((each) => [each.cycle.id, each.cycle.name])}
        />
      )}
      <UrlSelect
        name="period"
        label="Period"
        value={period.from}
        options={periods.map((each) => [each.from, formatPeriod(each)])}
      />
      {routes.length > 1 && (
        <UrlSelect
          name="route"
          label="Route"
          value={chosen ? routeName(chosen.route) : ""}
          options={[["", "All routes"], ...routes.map(({ route }) => [routeName(route), routeName(route)])]}
        />
      )}
    </>
  );
  return (
    <>
      {header}
      {routes.length === 0 ? (
        <Stack>
          <FieldRow>{choosers}</FieldRow>
          {nothingToRead}
        </Stack>
      ) : (
        // Keyed by the time of reading, so that boxes never keep values from an earlier visit.
        <ReadingSheet
          key={staff.now.getTime()}
          rows={rows}
          progress={progress}
          periodEnd={period.to}
          today={staff.today}
          accountsHref={staff.href("/accounts")}
          canEnter={staff.may("enter-readings")}
          choosers={choosers}
          pager={<Pager page={page} pageSize={SHEET_PAGE_SIZE} count={progress.total} searchParams={query} />}
        />
      )}
    </>
  );
}
