/** Makes the HTML of Word, Google Docs and web pages say with elements what it said with styles. */

const styleOf = (element: Element) => (element.getAttribute("data-style") ?? "").toLowerCase();
const all = (root: ParentNode, selector: string) => [...root.querySelectorAll(selector)];

function markUp(root: HTMLElement) {
  // Google Docs wraps everything in a <b> that is not bold.
  for (const bold of all(root, "b, strong")) if (/(^|[;\s])font-weight:\s*(normal|400)/.test(styleOf(bold))) bold.replaceWith(...bold.childNodes);
  for (const span of all(root, "span[data-style]")) {
    const style = styleOf(span);
    const tags = [
      /(^|[;\s])font-weight:\s*(bold|[6-9]00)/.test(style) && !span.closest("h1, h2, h3, h4, h5, h6") && "strong",
      /(^|[;\s])font-style:\s*italic/.test(style) && "em",
      /text-decoration[^;]*underline/.test(style) && !span.closest("a") && "u",
      /text-decoration[^;]*line-through/.test(style) && "s",
      /font-family:[^;]*(courier|consolas|mono)/.test(style) && !span.closest("pre") && "code",
    ];
    for (const tag of tags.filter((name) => name !== false)) {
      const wrapper = root.ownerDocument.createElement(tag);
      wrapper.append(...span.childNodes);
      span.append(wrapper);
    }
    const shift = /vertical-align:\s*(super|sub)/.exec(style)?.[1];
    if (shift) span.setAttribute("data-mark", `${shift}script`);
  }
  for (const shifted of all(root, "sup, sub")) {
    const span = root.ownerDocument.createElement("span");
    span.dataset.mark = shifted.localName === "sup" ? "superscript" : "subscript";
    span.append(...shifted.childNodes);
    shifted.replaceWith(span);
  }
}

/** Word writes a list as paragraphs, each with its level in a style and its bullet as text. */
function nestWordLists(root: HTMLElement) {
  let open: Element[] = [];
  for (const paragraph of all(root, "p[data-style]")) {
    const level = Number(/mso-list:\s*l\d+\s+level(\d+)/.exec(styleOf(paragraph))?.[1]);
    if (!level) continue;
    const bullet = all(paragraph, "span").find((span) => /mso-list:\s*ignore/.test(styleOf(span)));
    const tag = /^\(?[\p{L}\p{N}.]+[.)]/u.test(bullet?.textContent?.trim() ?? "") ? "ol" : "ul";
    bullet?.remove();
    open = paragraph.previousElementSibling === open[0] ? open.slice(0, level) : [];
    if (open.length === level && open.at(-1)?.localName !== tag) open.pop();
    if (open.length < level) {
      const list = root.ownerDocument.createElement(tag);
      const parent = open.at(-1)?.lastElementChild;
      if (parent) parent.append(list);
      else paragraph.before(list);
      open.push(list);
    }
    open.at(-1)?.appendChild(root.ownerDocument.createElement("li")).append(paragraph);
  }
}

function unwrapLinks(root: HTMLElement) {
  for (const link of all(root, "a[href]")) {
    const address = URL.parse(link.getAttribute("href") ?? "");
    const target = address?.hostname === "www.google.com" && address.pathname === "/url" && address.searchParams.get("q");
    if (target) link.setAttribute("href", target);
  }
}

/** `lostImages` counts pictures that only name a file on the disk, which a page may not read. */
export function cleanPaste(html: string): { html: string; lostImages: number } {
  // Under our content security policy the browser ignores styles, and complains of each.
  const unstyled = html.replace(/<style[\s>][^]*?<\/style>/gi, "").replace(/<[a-z](?:[^<>"']|"[^"]*"|'[^']*')*>/gi, (tag) => tag.replace(/(\s)style(\s*=)|"[^"]*"|'[^']*'/gi, (part, space?: string) => (space ? " data-style=" : part)));
  if (html.includes("data-pm-slice")) return { html: unstyled, lostImages: 0 };
  const root = new DOMParser().parseFromString(unstyled, "text/html").body;
  nestWordLists(root);
  markUp(root);
  unwrapLinks(root);
  const lost = all(root, "img").filter((image) => !/^(https?:|data:image\/)/i.test(image.getAttribute("src") ?? ""));
  for (const image of lost) image.remove();
  // An image is a block of its own, and word processors make space with empty paragraphs.
  const hasSpacers = /docs-internal-guid|class="?Mso/.test(html);
  for (const blank of all(root, "p, body > br").filter((element) => !element.textContent?.trim() && !element.closest("td, th"))) {
    if (hasSpacers || blank.querySelector("img")) blank.replaceWith(...all(blank, "img"));
  }
  return { html: root.innerHTML, lostImages: lost.length };
}
