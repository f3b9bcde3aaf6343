import { Trans, useLingui } from "@lingui/react/macro";
import { Plus } from "lucide-react";
import { Button } from "~/ui/Button";
import { JsonControl } from "../json/JsonControl";
import { Rows } from "../Rows";
import type { ControlProps } from "../types";

export function RepeaterControl(props: ControlProps) {
  const { t } = useLingui();
  const fields = (props.field.validation?.subFields ?? []).map(({ options, ...field }) => ({ ...field, validation: { options } }));
  const nameOf = (number: number) => t`Row ${number}`;
  if (fields.length === 0) return <JsonControl {...props} />;
  return <Rows {...props} describe={(_, index) => ({ name: nameOf(index + 1), fields })} adder={(add) => <Button onClick={() => add({})}><Plus /><Trans>Add a row</Trans></Button>} />;
}
