import { Plural, Trans } from "@lingui/react/macro";
import type { Issue } from "~/api/errors";
import type { Field } from "~/api/types";

/** An issue in the reader's language, from its code and the field's own rules. */
export function IssueText({ issue, field, value }: { issue: Issue; field: Field; value: unknown }) {
  const { min, max, minLength, maxLength, minItems, maxItems } = field.validation ?? {};
  const isList = Array.isArray(value);
  switch (issue.code) {
    case "required":
      return <Trans>Fill this in.</Trans>;
    case "not_unique":
      if (issue.message.includes("already a member")) return <Trans>This person is a member already.</Trans>;
      return <><Trans>This is taken already.</Trans> {issue.message.includes("in the trash") && <Trans>The entry that has it is in the trash.</Trans>}</>;
    case "mismatch":
      return <Trans>That is not the same.</Trans>;
    case "unparsed":
      return field.type.startsWith("date") ? <Trans>Fill in the rest, or clear all of it.</Trans> : <Trans>This is not valid JSON yet.</Trans>;
    case "invalid_type":
      if (field.type === "integer") return <Trans>Enter a whole number.</Trans>;
      if (field.type === "number") return <Trans>Enter a number.</Trans>;
      break;
    case "too_small":
      if (isList && minItems) return <Trans>Add more: the least is {minItems}.</Trans>;
      if (minLength) return <Plural value={minLength} one="Use at least # character." other="Use at least # characters." />;
      if (min !== undefined) return <Trans>Enter {min} or more.</Trans>;
      break;
    case "too_big":
      if (isList && maxItems) return <Trans>Remove some: the most is {maxItems}.</Trans>;
      if (maxLength) return <Plural value={maxLength} one="Use at most # character." other="Use at most # characters." />;
      if (max !== undefined) return <Trans>Enter {max} or less.</Trans>;
      break;
    case "invalid_format":
      if (field.type === "url" && !field.validation?.pattern) return <Trans>Enter an address such as https://example.com.</Trans>;
  }
  return <><Trans>This value is not accepted:</Trans> <bdi lang="en">{issue.message}</bdi></>;
}
