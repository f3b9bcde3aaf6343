import { useLingui } from "@lingui/react/macro";
import { useQuery } from "@tanstack/react-query";
import { api } from "~/api/client";
import { type FormProps, RecordForm } from "~/forms/RecordForm";
import { type Fields, same } from "~/lib/json";
import { Problem } from "~/ui/Notice";
import { announce } from "~/ui/toasts";
import { useCan } from "../parts/bits";

/** Sends only what was changed, so that two people's changes do not undo each other. */
export function SettingsForm({ questions, prepare = (body) => body }: Pick<FormProps<Fields>, "questions"> & { prepare?: (body: Fields) => Fields }) {
  const { t } = useLingui();
  const mayChange = useCan("settings:manage");
  const { data, error } = useQuery({ queryKey: ["settings"], queryFn: () => api("GET /api/settings"), gcTime: 0 });
  const save = (body: Fields) => api("POST /api/settings", { body: Object.fromEntries(Object.entries(prepare(body)).filter(([name, value]) => !same(value, data?.[name]))) });
  return (
    <div className="max-w-2xl">
      {data ? <RecordForm values={data} questions={questions} save={save} readOnly={!mayChange} submitLabel={t`Save`} onSaved={() => announce(t`Saved`)} /> : <Problem error={error} />}
    </div>
  );
}
