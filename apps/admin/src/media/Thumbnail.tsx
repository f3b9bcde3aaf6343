import { FileText, Film, Music } from "lucide-react";
import type { MediaItem } from "~/api/types";
import { addressOf, isImage } from "./files";

export function Thumbnail({ item, width, className }: { item: MediaItem; width: 128 | 480; className: string }) {
  if (isImage(item)) {
    const objectPosition = `${(item.focalX ?? 0.5) * 100}% ${(item.focalY ?? 0.5) * 100}%`;
    return <img src={addressOf(item, width)} alt="" loading="lazy" draggable={false} className={`rounded-md bg-tint object-cover ${className}`} style={{ objectPosition }} />;
  }
  const Icon = item.mimeType.startsWith("video/") ? Film : item.mimeType.startsWith("audio/") ? Music : FileText;
  return <span className={`grid place-items-center rounded-md bg-tint text-soft ${className}`}><Icon className="size-6" /></span>;
}
