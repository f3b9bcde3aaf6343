import { useLingui } from "@lingui/react/macro";
import type { KeyboardEvent, MouseEvent } from "react";

export interface Point {
  x: number;
  y: number;
}

const steps: Record<string, Point> = { ArrowLeft: { x: -0.05, y: 0 }, ArrowRight: { x: 0.05, y: 0 }, ArrowUp: { x: 0, y: -0.05 }, ArrowDown: { x: 0, y: 0.05 } };
const within = (share: number) => Math.round(Math.min(1, Math.max(0, share)) * 100) / 100;

/** An image with the spot that crops keep in view. A picture does not mirror, so positions are physical. */
export function FocalPoint({ address, point, onChange }: { address: string; point: Point; onChange?: (point: Point) => void }) {
  const { t } = useLingui();
  const [across, down] = [Math.round(point.x * 100), Math.round(point.y * 100)];
  function click(event: MouseEvent) {
    const box = event.currentTarget.getBoundingClientRect();
    // Enter and Space click too, with no position.
    if (event.detail > 0) onChange?.({ x: within((event.clientX - box.left) / box.width), y: within((event.clientY - box.top) / box.height) });
  }
  function nudge(event: KeyboardEvent) {
    const step = steps[event.key];
    if (!step) return;
    event.preventDefault();
    onChange?.({ x: within(point.x + step.x), y: within(point.y + step.y) });
  }
  const position = { left: `${across}%`, top: `${down}%` };
  return (
    <div className="grid justify-items-start gap-3">
      <button type="button" disabled={!onChange} aria-label={t`Focal point: ${across}% across, ${down}% down`} className="relative rounded-md enabled:cursor-crosshair" onClick={click} onKeyDown={nudge}>
        <img src={address} alt="" draggable={false} className="max-h-[50vh] rounded-md" />
        <span className="absolute size-6 -translate-1/2 rounded-full border-2 border-[#fff] shadow-[0_0_0_2px_#0009]" style={position} />
      </button>
      <div className="flex items-center gap-3">
        {["aspect-square", "aspect-5/2", "aspect-3/5"].map((shape) => (
          <img key={shape} src={address} alt="" className={`h-14 rounded-sm object-cover ${shape}`} style={{ objectPosition: `${position.left} ${position.top}` }} />
        ))}
      </div>
      {onChange && <p className="text-small text-soft">{t`Click the picture, or use the arrow keys, to mark what a crop must keep.`}</p>}
    </div>
  );
}
