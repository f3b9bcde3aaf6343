import { useLingui } from "@lingui/react/macro";
import { useQuery } from "@tanstack/react-query";
import { useCapability } from "~/api/capabilities";
import { api } from "~/api/client";
import type { Schemas } from "~/api/types";
import { useRegion } from "~/i18n/useRegion";
import { formatSize } from "~/lib/format";
import { Problem } from "~/ui/Notice";

export function Usage({ site }: { site: Schemas["Site"] }) {
  const { t } = useLingui();
  const region = useRegion();
  const { data, error } = useQuery({ queryKey: ["usage", site.id], queryFn: async () => (await api("GET /api/sites/{site}/usage", { path: { site: site.id } })).item, gcTime: 0 });
  const count = (number: number) => number.toLocaleString(region);
  const figures: [label: string, used: number | undefined, quota: number | null, format: (number: number) => string][] = [
    [t`Entries`, data?.entries, site.entryQuota, count],
    [t`Storage`, data?.storageBytes, site.storageQuotaMb === null ? null : site.storageQuotaMb * 2 ** 20, (bytes) => formatSize(bytes, region)],
    [t`Members`, data?.members, null, count],
    [t`Messages today`, data?.emailsToday, site.emailDailyQuota, count],
  ];
  if (useCapability("ai")) figures.push([t`AI requests today`, data?.aiRequestsToday, site.aiDailyQuota, count]);
  if (error) return <Problem error={error} />;
  return (
    <dl className="grid grid-cols-[repeat(auto-fit,minmax(6.5rem,1fr))] gap-3 rounded-lg bg-side p-3">
      {figures.map(([label, used, quota, format]) => {
        const last = quota === null ? "" : format(quota);
        return (
          <div key={label}>
            <dt className="text-small text-soft">{label}</dt>
            <dd><b className="text-lead font-semibold">{used === undefined ? "…" : format(used)}</b> {last && <span className="text-small whitespace-nowrap text-soft">{t`of ${last}`}</span>}</dd>
          </div>
        );
      })}
    </dl>
  );
}
