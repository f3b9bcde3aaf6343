import { cms } from "../cms.ts";
import { html } from "../html.ts";
import type { Addition } from "./addition.ts";

// This site draws each page on request. A static one would have the hook, and could show the same line.
export const autobuild: Addition = {
  async underPost() {
    const { requestedAt } = await cms.plugin<{ requestedAt: string | null }>("autobuild", "latest");
    return html`${requestedAt && html`<p><time datetime="${requestedAt}">Last rebuilt ${new Date(requestedAt).toUTCString()}</time></p>`}`;
  },
};
