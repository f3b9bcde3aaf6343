import { cms } from "../cms.ts";
import { html } from "../html.ts";
import type { Addition } from "./addition.ts";

export const insights: Addition = {
  underPost: ({ type, id }) => html`<script src="${cms.pluginUrl("insights", "beacon.js")}" data-collection="${type}" data-id="${id}" defer></script>`,
};
