import { t } from "@lingui/core/macro";
import { Trans } from "@lingui/react/macro";
import { api } from "~/api/client";
import { ApiError } from "~/api/errors";
import type { Schemas } from "~/api/types";
import type { ControlProps } from "~/fields/types";
import { ask } from "~/forms/dialogs";
import type { Question } from "~/forms/question";
import { asText, type Fields } from "~/lib/json";
import { Button } from "~/ui/Button";
import { announce } from "~/ui/toasts";

/** A key may have dots, which in a question's slug would be steps of a path. */
const slugOf = (key: string) => key.replaceAll(".", ":");

/** Its value is true for the secret that the server has, text to replace that, or null for none. */
function Secret({ field, tie, value, onChange }: ControlProps) {
  const isSet = field.defaultValue === true;
  const isKept = value === true;
  return (
    <>
      <div className="flex gap-2">
        <input type="password" className="control" autoComplete="new-password" placeholder={isKept ? "••••••••" : ""} {...tie} value={asText(value)} onChange={(event) => onChange(event.target.value || isSet || null)} />
        {isSet && <Button onClick={() => onChange(isKept ? null : true)}>{isKept ? t`Clear` : t`Keep the old one`}</Button>}
      </div>
      {isSet && !asText(value) && <p role="status" className="text-small text-soft">{isKept ? <Trans>It is set. Type to replace it.</Trans> : <Trans>It will be cleared when you save.</Trans>}</p>}
    </>
  );
}

function questionFor({ key, type, label, description, multiline, min, max, options }: Schemas["PluginSetting"], isSet?: boolean): Question {
  const common = { slug: slugOf(key), label: label || key, hint: description && <bdi>{description}</bdi> };
  if (type === "secret") return { ...common, control: Secret, defaultValue: isSet };
  if (type === "select") return { ...common, choices: (options ?? []).map((option) => [option.value, option.label]) };
  return { ...common, type: type === "string" || type === "email" ? (multiline ? "text" : "string") : type, validation: { min, max } };
}

function atQuestions(error: unknown): never {
  if (!(error instanceof ApiError)) throw error;
  throw new ApiError(error.code, error.status, error.message, { issues: error.issues.map((issue) => ({ ...issue, path: slugOf(issue.path.replace(/^values\./, "")) })) });
}

export async function configure({ id, name }: Schemas["PluginItem"]): Promise<void> {
  const path = { plugin: id };
  const { fields, values, secretsSet } = await api("GET /api/admin/plugins/{plugin}/settings", { path });
  ask<Fields>({
    title: t`Settings of ${name}`,
    values: Object.fromEntries(fields.map(({ key, type }) => [slugOf(key), type === "secret" ? secretsSet[key] || null : values[key]])),
    questions: fields.map((field) => questionFor(field, secretsSet[field.key])),
    async save(_, { changes }) {
      const changed = Object.fromEntries(fields.filter(({ key }) => Object.hasOwn(changes, slugOf(key))).map(({ key }) => [key, changes[slugOf(key)]]));
      await api("PUT /api/admin/plugins/{plugin}/settings", { path, body: { values: changed } }).catch(atQuestions);
      announce(t`Saved`);
    },
  });
}
