import { cms, cmsFor } from "./cms.ts";
import { Html, html } from "./html.ts";
import type { Answer, Visit } from "./plugins/addition.ts";
import { additions } from "./plugins/index.ts";

const style = new Html(`
  body { font: 1.125rem/1.6 Georgia, serif; max-width: 40rem; margin: 0 auto; padding: 1.5rem; color: #222; background: #fffdf9 }
  header { display: flex; flex-wrap: wrap; gap: 0 1.25rem; font-family: system-ui, sans-serif }
  header > :first-child { margin-inline-end: auto } button, input { font: 1rem system-ui, sans-serif; padding: 0.4rem 0.8rem }
  h1, h2 { line-height: 1.2 } h2 { margin-bottom: 0.25rem } a { color: #234f9a } time { color: #595959; font-size: 1rem }
  img { max-width: 100%; height: auto } figure { margin-inline: 0 } aside { background: #fdf0c8; padding: 0.5rem 1rem; margin-top: 1rem }`);

// Within the editor's preview pane, this follows each save without losing its place on the page.
const followSaves = new Html(`<script>
  addEventListener("message", ({ source, data }) => source === parent && data === "pilcrow:saved" && location.reload());
  parent.postMessage("pilcrow:following", "*");
</script>`);

export function layout({ title, content, language = "en" }: NonNullable<Answer["page"]>): Html {
  const feed = cms.feedUrl("posts");
  return html`<!doctype html>
    <html lang="${language}">
      <head>
        <meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>${title}</title>
        <link rel="alternate" type="application/rss+xml" href="${feed}"><style>${style}</style>
      </head>
      <body><header><a href="/">All posts</a>${additions.flatMap(({ links }) => links ?? [])}<a href="${feed}">Feed</a></header><main>${content}</main></body>
    </html>`;
}

const dated = (instant: string | null) => instant && html`<time datetime="${instant}">${new Date(instant).toLocaleDateString("en", { dateStyle: "long" })}</time>`;
const linkTo = ({ id, slug }: { id: string; slug: string | null }, title: string) => html`<a href="/posts/${encodeURIComponent(slug ?? id)}">${title}</a>`;

export async function listPage(cursor?: string): Promise<Answer> {
  const { items, nextCursor } = await cms.list("posts", { fields: ["title", "excerpt"], limit: 10, cursor });
  const posts = items.map((post) => html`<article><h2>${linkTo(post, post.data.title)}</h2>${dated(post.publishedAt)}<p>${post.data.excerpt}</p></article>`);
  return { page: { title: "Posts", content: html`<h1>Posts</h1>${posts}${nextCursor && html`<a href="/?cursor=${encodeURIComponent(nextCursor)}">Older posts</a>`}` } };
}

export async function postPage(slug: string, visit: Visit): Promise<Answer | null> {
  const preview = visit.url.searchParams.get("_preview");
  const reader = additions.map((addition) => addition.readerOf?.(visit)).find(Boolean);
  const shape = { format: "html", expand: ["related"] } as const;
  const post = await (preview ? cms.preview("posts", preview, shape) : cmsFor(reader).get("posts", slug, shape));
  if (!post) return null;
  const { title, cover, content = "", related } = post.data;
  const added = preview ? [] : await Promise.all(additions.flatMap((addition) => addition.underPost?.(post, visit) ?? []));
  const article = html`
    ${preview && html`<aside>This is a preview of a draft.</aside>${followSaves}`}
    <h1>${title}</h1>${dated(post.publishedAt)}
    ${cover?.url && html`<p><img src="${cover.url}?w=1280" alt="${cover.alt}"></p>`}
    ${new Html(content) /* Pilcrow has made it safe. */}
    ${added}
    ${related.length > 0 && html`<h2>Read next</h2><ul>${related.map((other) => html`<li>${linkTo(other, other.data.title)}</li>`)}</ul>`}`;
  return { page: { title, content: article, language: post.locale } };
}

export const notice = (status: number, title: string): Answer => ({ status, page: { title, content: html`<h1>${title}</h1>` } });
