import { Plural, Trans, useLingui } from "@lingui/react/macro";
import { ChevronLeft, ChevronRight } from "lucide-react";
import { useEffect, useEffectEvent } from "react";
import { IconButton } from "~/ui/Button";
import { listRoute, pageOf, pageSize, useView } from "./view";

export function Pager({ total }: { total: number }) {
  const { t, i18n } = useLingui();
  const navigate = listRoute.useNavigate();
  const [view, change] = useView();
  const page = pageOf(view);
  const pages = Math.ceil(total / pageSize);
  const last = i18n.number(pages);
  const go = (to: number) => change({ page: to > 1 ? String(Math.min(to, pages)) : undefined });

  // The last page may just have lost its last entry.
  const stepBack = useEffectEvent(() => navigate({ search: { ...view, page: String(pages) }, replace: true }));
  useEffect(() => {
    if (page > pages) void stepBack();
  }, [page, pages]);

  return (
    <nav aria-label={t`Pages`} className="flex items-center gap-2 text-soft">
      <p role="status" className="me-auto"><Plural value={total} one="# entry" other="# entries" /></p>
      {pages > 1 && (
        <>
          <IconButton icon={ChevronLeft} label={t`Previous page`} className="rtl:rotate-180" disabled={page <= 1} onClick={() => go(page - 1)} />
          <input
            key={page}
            aria-label={t`Page`}
            inputMode="numeric"
            defaultValue={page}
            className="control w-16 text-center"
            onKeyDown={(event) => event.key === "Enter" && go(Number(event.currentTarget.value))}
          />
          <Trans>of {last}</Trans>
          <IconButton icon={ChevronRight} label={t`Next page`} className="rtl:rotate-180" disabled={page >= pages} onClick={() => go(page + 1)} />
        </>
      )}
    </nav>
  );
}
