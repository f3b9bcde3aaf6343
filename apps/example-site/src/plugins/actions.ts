import { cms } from "../cms.ts";
import { html } from "../html.ts";
import type { Addition } from "./addition.ts";

/** /act embeds the page whose id is petition, and /act/ID any other. */
export const actions: Addition = {
  links: html`<a href="/act">Take action</a>`,
  answer({ url }) {
    const found = /^\/act(?:\/([a-z\d-]+))?$/.exec(url.pathname);
    if (!found) return null;
    const id = found[1] ?? "petition";
    const content = html`
      <h1>Take action</h1>
      <script src="${cms.pluginUrl("actions", "embed")}" data-page="${id}" async></script>
      <noscript><a href="${cms.pluginUrl("actions", "page", { id })}">Open the form</a></noscript>`;
    return { page: { title: "Take action", content } };
  },
};
