import { t } from "@lingui/core/macro";
import type { Schemas } from "~/api/types";
import { Tag } from "~/ui/Tag";

export type Import = Schemas["Import"];
export type Options = Schemas["ImportOptions"];

export const isBusy = ({ status }: Import): boolean => status === "previewing" || status === "running";
export const isRows = ({ format }: Import): boolean => format === "csv" || format === "xlsx" || format === "jsonl";

export const formatNames = (): Record<Import["format"], string> => ({
  wordpress: "WordPress", ghost: "Ghost", csv: "CSV", xlsx: "Excel (XLSX)", jsonl: "JSON Lines", seed: t`EmDash seed`, archive: t`Site archive`,
});

export const phaseNames = (): Record<string, string> => ({
  reading: t`Reading the file`, checking: t`Checking the file`, files: t`Bringing in files`, entries: t`Going through the entries`, linking: t`Linking entries`,
});

export function Standing({ of: { status } }: { of: Import }) {
  const names = { uploaded: t`Not started`, previewing: t`Not started`, previewed: t`Not started`, running: t`Running`, stopped: t`Stopped`, failed: t`Failed`, done: t`Done` };
  return <Tag tone={status === "done" ? "good" : status === "failed" ? "bad" : status === "stopped" ? "warn" : "plain"}>{names[status]}</Tag>;
}
