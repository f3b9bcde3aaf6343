import { cms } from "../cms.ts";
import { html } from "../html.ts";
import type { Addition } from "./addition.ts";

export const hearts: Addition = {
  underPost: ({ type, id }) => html`
    <script src="${cms.pluginUrl("hearts", "heart.js")}" defer></script>
    <p><pilcrow-heart collection="${type}" entry="${id}"></pilcrow-heart></p>`,
};
