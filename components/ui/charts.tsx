"use client";

import type { ReactNode } from "react";
import { Bar, BarChart, CartesianGrid, Legend, Line, LineChart, Tooltip, XAxis, YAxis } from "recharts";
import { formatNumber } from "@/lib/core/decimal";
import { formatMoney } from "@/lib/core/money";

// Figures arrive as strings and become JS numbers only to be drawn. The words shown come from the strings.

const COLORS = { strong: "#0b5f7a", faint: "#8aa4b1", grid: "#e2e6ea", text: "#55626f" };
const AXIS = { tickLine: false, axisLine: false, tick: { fontSize: 11, fill: COLORS.text } };
const TOOLTIP = {
  contentStyle: { borderRadius: 8, borderColor: COLORS.grid, fontSize: 12 },
  itemStyle: { color: "#17212b" },
  isAnimationActive: false,
};
const compact = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 3 });

/** "$", or the name of a unit. */
type Unit = string;

const shown = (value: unknown, unit: Unit): string =>
  unit === "$" ? formatMoney(String(value)) : `${formatNumber(String(value))} ${unit}`;
const tickFor =
  (unit: Unit) =>
  (value: number): string =>
    compact.format(value).replace(/^-?/, (sign) => (unit === "$" ? `${sign}$` : sign));

interface PairedBarsProps {
  title: string;
  unit: Unit;
  names: { faint: string; strong: string };
  points: { label: string; faint: string | null; strong: string }[];
}

export function PairedBars({ title, unit, names, points }: PairedBarsProps): ReactNode {
  const data = points.map(({ label, faint, strong }) => ({
    label,
    faint: faint === null ? null : Number(faint),
    strong: Number(strong),
  }));
  const series = points.some(({ faint }) => faint !== null) ? (["faint", "strong"] as const) : (["strong"] as const);
  return (
    <BarChart responsive title={title} data={data} barGap={2} margin={{ top: 4 }} className="h-48 w-full">
      <CartesianGrid vertical={false} stroke={COLORS.grid} />
      <XAxis dataKey="label" {...AXIS} />
      <YAxis width={44} tickFormatter={tickFor(unit)} {...AXIS} />
      <Tooltip {...TOOLTIP} cursor={{ fill: "#f6f7f9" }} formatter={(value) => shown(value, unit)} />
      <Legend
        iconType="circle"
        iconSize={8}
        itemSorter="dataKey"
        formatter={(name: string) => <span className="text-xs text-muted">{name}</span>}
      />
      {series.map((key) => (
        <Bar
          key={key}
          dataKey={key}
          name={names[key]}
          fill={COLORS[key]}
          radius={[3, 3, 0, 0]}
          maxBarSize={32}
          isAnimationActive={false}
        />
      ))}
    </BarChart>
  );
}

export function Curve({
  title,
  unit,
  points,
}: {
  title: string;
  unit: Unit;
  points: { usage: string; total: string; totalBefore: string | null }[];
}): ReactNode {
  const data = points.map(({ usage, total, totalBefore }) => ({
    usage: Number(usage),
    total: Number(total),
    totalBefore: totalBefore && Number(totalBefore),
  }));
  return (
    <LineChart responsive title={title} data={data} margin={{ top: 4, right: 12 }} className="h-40 w-full">
      <CartesianGrid vertical={false} stroke={COLORS.grid} />
      <XAxis dataKey="usage" type="number" domain={[0, "dataMax"]} tickFormatter={tickFor(unit)} {...AXIS} />
      <YAxis width={44} tickFormatter={tickFor("$")} {...AXIS} />
      <Tooltip {...TOOLTIP} formatter={(value) => shown(value, "$")} labelFormatter={(usage) => shown(usage, unit)} />
      <Line
        dataKey="totalBefore"
        name="Before"
        stroke={COLORS.faint}
        strokeDasharray="4 3"
        dot={false}
        isAnimationActive={false}
      />
      <Line dataKey="total" name="Bill" stroke={COLORS.strong} strokeWidth={2} dot={false} isAnimationActive={false} />
    </LineChart>
  );
}

export function Histogram({
  title,
  unit,
  bars,
}: {
  title: string;
  unit: Unit;
  bars: { label: string; count: number }[];
}): ReactNode {
  return (
    <BarChart responsive title={title} data={bars} margin={{ top: 20 }} className="h-52 w-full">
      <XAxis dataKey="label" {...AXIS} />
      <Tooltip {...TOOLTIP} cursor={{ fill: "#f6f7f9" }} formatter={(value) => shown(value, unit)} />
      <Bar
        dataKey="count"
        name="In this range"
        fill={COLORS.strong}
        radius={[3, 3, 0, 0]}
        maxBarSize={72}
        isAnimationActive={false}
        label={{ position: "top", fontSize: 12, fill: COLORS.text }}
      />
    </BarChart>
  );
}
