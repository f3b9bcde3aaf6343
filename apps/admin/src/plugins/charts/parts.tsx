import type { ReactNode } from "react";

const palette = ["#3b4fd0, #9aa7ff", "#c2570c, #f5a35c", "#0f7f78, #5fd4c8", "#b02a78, #f291c6", "#6b7a12, #bfd15a", "#7a3fc4, #c7a2f7", "#0b76b0, #6cc4f5", "#8a5a3c, #d1a88c"];

/** Each has 3:1 on the page, light or dark. */
export const colourAt = (index: number, own?: string): string => own ?? `light-dark(${palette[index % palette.length]})`;

export function Swatch({ colour, children }: { colour: string; children: ReactNode }) {
  return <span className="flex min-w-0 items-center gap-1.5"><span className="size-2.5 shrink-0 rounded-sm" style={{ background: colour }} /><bdi>{children}</bdi></span>;
}

/** A chart's values, for screen readers. The first cell names its row. */
export function HiddenTable({ headings, rows }: { headings: string[]; rows: string[][] }) {
  return (
    <div className="sr-only">
      <table>
        <thead><tr>{headings.map((heading, index) => <th key={index} scope="col">{heading}</th>)}</tr></thead>
        <tbody>{rows.map(([name, ...cells], row) => <tr key={row}><th scope="row">{name}</th>{cells.map((cell, index) => <td key={index}>{cell}</td>)}</tr>)}</tbody>
      </table>
    </div>
  );
}
