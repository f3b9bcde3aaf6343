import { Link } from "@tanstack/react-router";
import { Title } from "~/ui/Status";

export function EntryLink({ entry, className = "font-medium hover:text-accent" }: { entry: { collection: string; id: string; title: string }; className?: string }) {
  return <Link to="/content/$collection/$entry" params={{ collection: entry.collection, entry: entry.id }} className={className}><Title>{entry.title}</Title></Link>;
}
