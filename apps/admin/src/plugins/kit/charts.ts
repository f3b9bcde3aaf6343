import { asFields, asList, type Fields, isFields } from "~/lib/json";
import { type Budget, instantOf, limits, numberOf, oneOf, textOf } from "./lenient";

export interface Series {
  name: string;
  colour?: string;
  style: "line" | "bar";
  /** One for each of the chart's places. Null is a gap, and undefined a place that only other series have. */
  values: (number | null | undefined)[];
}

export interface Plot {
  kind: "plot";
  height: number;
  /** Instants in order, or with `categories` their indexes. */
  places: number[];
  categories?: string[];
  series: Series[];
  xName: string;
  yName: string;
  isFilled: boolean;
  markers: { at: number; label: string }[];
  thresholds: { value: number; label: string }[];
}

export interface Pie {
  kind: "pie";
  height: number;
  name: string;
  slices: { name: string; value: number; colour?: string }[];
}

const colourOf = (value: unknown) => /^#([\da-f]{3}|[\da-f]{6})$/i.exec(textOf(value))?.[0];
const several = (value: unknown) => (isFields(value) ? [value] : asList(value));
const valueIn = (datum: unknown) => numberOf(isFields(datum) ? datum.value : datum);

function readTimeseries(config: Fields, budget: Budget, height: number): Plot {
  const given = budget.objects(config.series, limits.series).map(({ name, color, data }) => ({
    name: textOf(name), colour: colourOf(color), points: new Map(asList(data).map(asList).map(([at, value]) => [instantOf(at), numberOf(value) ?? null])),
  }));
  const instants = [...new Set(given.flatMap(({ points }) => [...points.keys()]))].filter((at) => at !== undefined).toSorted((a, b) => a - b);
  // The latest are those that matter.
  const places = instants.slice(instants.length - budget.list(instants, limits.points).length);
  return {
    kind: "plot", height, places, xName: textOf(config.x_axis_name), yName: textOf(config.y_axis_name), isFilled: config.gradient === true,
    series: given.map(({ points, ...series }) => ({ ...series, style: oneOf(config.style, "bar") ?? "line", values: places.map((at) => points.get(at)) })),
    markers: budget.objects(config.markers, limits.columns).flatMap(({ at, label }) => [instantOf(at)].filter((read) => read !== undefined).map((read) => ({ at: read, label: textOf(label) }))),
    thresholds: budget.objects(config.thresholds, limits.series).flatMap(({ value, label }) => [numberOf(value)].filter((read) => read !== undefined).map((read) => ({ value: read, label: textOf(label) }))),
  };
}

function readPie({ name, data }: Fields, budget: Budget, height: number): Pie {
  const slices = budget.list(data, limits.columns).map((datum) => ({ name: textOf(asFields(datum).name), value: Math.max(0, valueIn(datum) ?? 0), colour: colourOf(asFields(asFields(datum).itemStyle).color) }));
  return { kind: "pie", height, name: textOf(name), slices };
}

/** The part of ECharts' options that is drawn: one pie, or bars and lines over categories on either axis. */
function readCustom(options: Fields, budget: Budget, height: number): Plot | Pie | undefined {
  const given = budget.objects(several(options.series), limits.series);
  if (given.length === 1 && given[0]?.type === "pie") return readPie(given[0], budget, height);
  const axes = [options.xAxis, options.yAxis].map((axis) => asFields(several(axis)[0]));
  const across = axes.find(({ data }) => Array.isArray(data));
  if (!across || given.length === 0 || !given.every(({ type, data }) => oneOf(type, "bar", "line") && !asList(data).some(Array.isArray))) return undefined;
  const categories = budget.list(across.data, limits.points).map((category) => textOf(isFields(category) ? category.value : category));
  return {
    kind: "plot", height, categories, places: [...categories.keys()], xName: textOf(across.name), yName: textOf(axes.find((axis) => axis !== across)?.name), isFilled: false, markers: [], thresholds: [],
    series: given.map(({ name, type, data, color, itemStyle }) => ({
      name: textOf(name), colour: colourOf(color ?? asFields(itemStyle).color), style: oneOf(type, "bar") ?? "line", values: categories.map((_, index) => valueIn(asList(data)[index]) ?? null),
    })),
  };
}

/** Undefined for a kind of chart that is not drawn. */
export function readChart(config: Fields, budget: Budget): Plot | Pie | undefined {
  const height = Math.min(800, Math.max(120, numberOf(config.height) ?? 280));
  if (config.chart_type === "custom") return readCustom(asFields(config.options), budget, height);
  return (config.chart_type ?? "timeseries") === "timeseries" ? readTimeseries(config, budget, height) : undefined;
}
