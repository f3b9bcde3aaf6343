import { useLingui } from "@lingui/react/macro";
import { useRegion } from "~/i18n/useRegion";
import type { Pie } from "../kit/charts";
import { colourAt, Swatch } from "./parts";

/** Its legend is a table of every value, so nothing depends on pointing at it. */
export function PieChart({ name, slices, height }: Pie) {
  const { t } = useLingui();
  const region = useRegion();
  const sumOf = (some: Pie["slices"]) => some.reduce((sum, { value }) => sum + value, 0);
  const total = sumOf(slices);
  const size = Math.min(height, 220);
  return (
    <figure aria-label={name || t`Chart`} className="flex flex-wrap items-center gap-x-8 gap-y-3">
      <svg aria-hidden viewBox="-50 -50 100 100" width={size} height={size} className="max-w-full -rotate-90">
        {slices.map(({ name: part, value, colour }, index) => (
          <circle key={index} r={38} fill="none" strokeWidth={22} pathLength={1} strokeDasharray={`${value / total} 1`} strokeDashoffset={-sumOf(slices.slice(0, index)) / total} style={{ stroke: colourAt(index, colour) }}>
            <title>{`${part}: ${value.toLocaleString(region)}`}</title>
          </circle>
        ))}
      </svg>
      <table className="text-small">
        {name && <caption className="pb-1 text-start font-medium"><bdi>{name}</bdi></caption>}
        <tbody>
          {slices.map(({ name: part, value, colour }, index) => (
            <tr key={index}>
              <th scope="row" className="py-0.5 text-start font-normal"><Swatch colour={colourAt(index, colour)}>{part}</Swatch></th>
              <td className="ps-4 text-end whitespace-nowrap tabular-nums">{value.toLocaleString(region)}</td>
              <td className="ps-4 text-end whitespace-nowrap text-soft tabular-nums">{(value / total).toLocaleString(region, { style: "percent" })}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </figure>
  );
}
