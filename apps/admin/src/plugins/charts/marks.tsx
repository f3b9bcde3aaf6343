import type { Plot, Series } from "../kit/charts";
import { type Layout, letterWidth } from "./layout";
import { colourAt } from "./parts";
import { spaced } from "./scales";

interface Props {
  plot: Plot;
  layout: Layout;
}

const clip = (text: string, letters: number) => (text.length > letters ? `${text.slice(0, letters - 1)}…` : text);

export function Axes({ plot, layout: { left, right, bottom, x, y, ticks }, names }: Props & { names: string[] }) {
  const letters = Math.min(16, names.reduce((most, name) => Math.max(most, name.length), 1));
  const half = (letters * letterWidth) / 2;
  const positions = plot.places.map((place) => Math.min(right + 8 - half, Math.max(half, x(place))));
  return (
    <g className="fill-soft">
      {ticks.map(({ value, text }) => (
        <g key={value}>
          <line x1={left} x2={right} y1={y(value)} y2={y(value)} className={value === 0 ? "stroke-edge" : "stroke-line"} />
          <text x={left - 8} y={y(value)} textAnchor="end" dominantBaseline="middle">{text}</text>
        </g>
      ))}
      {spaced(positions, 2 * half + (plot.categories ? 4 : 24)).map((index) => (
        <text key={index} x={positions[index]} y={bottom + 18} textAnchor="middle" className="[unicode-bidi:plaintext]">{clip(names[index] ?? "", letters)}</text>
      ))}
    </g>
  );
}

/** The stretches of a line between its gaps. */
function runsOf({ values }: Series, { plot, layout: { x, y } }: Props): [number, number][][] {
  const runs: [number, number][][] = [[]];
  for (const [index, value] of values.entries()) {
    if (value === null) runs.push([]);
    else if (value !== undefined) runs.at(-1)?.push([x(plot.places[index] ?? 0), y(value)]);
  }
  return runs.filter((run) => run.length > 0);
}

function Line({ series, ...props }: Props & { series: Series }) {
  const ground = props.layout.y(0);
  return runsOf(series, props).map((run, index) => (
    <g key={index}>
      {props.plot.isFilled && <path d={`M${run[0]?.[0]},${ground}L${run.join("L")}V${ground}`} opacity={0.12} />}
      {/* Closed on itself, a lone point shows as a dot. */}
      <path d={`M${run.join("L")}${run.length === 1 ? "Z" : ""}`} fill="none" stroke="currentColor" strokeWidth={run.length === 1 ? 6 : 2} strokeLinejoin="round" strokeLinecap="round" />
    </g>
  ));
}

function Bars({ series, plot, layout: { x, y, band } }: Props & { series: Series }) {
  const all = plot.series.filter(({ style }) => style === "bar");
  const width = band / all.length;
  const offset = all.indexOf(series) * width - band / 2;
  return <path d={series.values.map((value, index) => (value ? `M${x(plot.places[index] ?? 0) + offset},${y(0)}V${y(value)}h${Math.max(1, width - 1)}V${y(0)}Z` : "")).join("")} />;
}

export function Marks(props: Props) {
  return props.plot.series.map((series, index) => (
    <g key={index} fill="currentColor" style={{ color: colourAt(index, series.colour) }}>{series.style === "bar" ? <Bars {...props} series={series} /> : <Line {...props} series={series} />}</g>
  ));
}

/** Thresholds across the plot, and markers down it. */
export function Rules({ plot: { thresholds, markers }, layout: { left, right, top, bottom, x, y } }: Props) {
  const shown = markers.filter(({ at }) => x(at) >= left && x(at) <= right).toSorted((a, b) => a.at - b.at);
  return (
    <>
      {thresholds.map(({ value, label }, index) => (
        <g key={index}>
          <line x1={left} x2={right} y1={y(value)} y2={y(value)} strokeDasharray="6 4" className="stroke-bad" />
          <text x={left + 4} y={y(value) + (y(value) < top + 16 ? 14 : -5)} strokeWidth={3} paintOrder="stroke" className="fill-bad stroke-page">{clip(label, 40)}</text>
        </g>
      ))}
      {shown.map(({ at, label }, index) => {
        // A label has the room up to the next marker, and the last may turn back from the edge.
        const next = shown[index + 1];
        const [before, after] = [index === 0 ? x(at) - left : 0, (next ? x(next.at) : right) - x(at)];
        const turns = after < label.length * letterWidth && before > after;
        const letters = Math.floor((turns ? before : after) / letterWidth);
        return (
          <g key={index}>
            <line x1={x(at)} x2={x(at)} y1={top - 16} y2={bottom} strokeDasharray="2 3" className="stroke-soft" />
            {letters > 2 && <text x={x(at) + (turns ? -4 : 4)} y={top - 7} textAnchor={turns ? "end" : "start"} className="fill-soft">{clip(label, letters)}</text>}
          </g>
        );
      })}
    </>
  );
}
