import { Trans } from "@lingui/react/macro";
import { Plus } from "lucide-react";
import type { Schemas } from "~/api/types";
import { useWorkspace } from "~/api/workspace";
import { asText, type Fields, newKey } from "~/lib/json";
import { Button } from "~/ui/Button";
import { Menu, MenuItem } from "~/ui/Menu";
import { Rows } from "../Rows";
import type { ControlProps } from "../types";

const fieldsOf = (type: Schemas["BlockType"] | undefined, wanted: unknown) => type?.versions.find(({ version }) => version === (wanted ?? type.currentVersion))?.fields ?? [];

function blank(type: Schemas["BlockType"]): Fields {
  const defaults = fieldsOf(type, type.currentVersion).map(({ slug, defaultValue }) => [slug, defaultValue]);
  return { _type: type.slug, _key: newKey(), _version: type.currentVersion, ...Object.fromEntries(defaults) };
}

export function BlocksControl(props: ControlProps) {
  const { blockTypes } = useWorkspace();
  const allowed = blockTypes.filter(({ slug }) => props.field.validation?.allowedTypes?.includes(slug));
  function describe(block: Fields) {
    const type = blockTypes.find(({ slug }) => slug === block._type);
    // A stored block keeps the version that it was written in.
    return { name: type?.label ?? asText(block._type), fields: fieldsOf(type, block._version) };
  }
  return (
    <Rows
      {...props}
      describe={describe}
      adder={(add) => (
        <Menu align="start" trigger={<Button disabled={allowed.length === 0}><Plus /><Trans>Add a block</Trans></Button>}>
          {allowed.map((type) => <MenuItem key={type.slug} onClick={() => add(blank(type))}>{type.label}</MenuItem>)}
        </Menu>
      )}
    />
  );
}
