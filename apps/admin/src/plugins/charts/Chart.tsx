import { Trans } from "@lingui/react/macro";
import type { Pie, Plot } from "../kit/charts";
import { PieChart } from "./PieChart";
import { PlotChart } from "./PlotChart";

export function Chart({ chart }: { chart: Plot | Pie }) {
  const hasValues = chart.kind === "pie" ? chart.slices.some(({ value }) => value > 0) : chart.series.some(({ values }) => values.some((value) => typeof value === "number"));
  if (!hasValues) return <p className="rounded-lg bg-side px-6 py-10 text-center text-soft"><Trans>This chart has no values yet.</Trans></p>;
  return chart.kind === "pie" ? <PieChart {...chart} /> : <PlotChart plot={chart} />;
}
