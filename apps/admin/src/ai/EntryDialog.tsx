import { IntoField } from "./IntoField";
import { Translation } from "./Translation";

export type EntryTask = "rewrite" | "summary" | "translation";

export default function EntryDialog({ task, onClose }: { task: EntryTask; onClose: () => void }) {
  return task === "translation" ? <Translation onClose={onClose} /> : <IntoField task={task} onClose={onClose} />;
}
