// What the client's types accept and refuse, against those that `pilcrow types` prints for the sample content. It is only compiled.
import { createClient, type PortableText } from "@pilcrow/client";
import type { Collections } from "./generated/pilcrow.ts";

const cms = createClient<Collections>({ url: "" });

const plain = await cms.get("posts", "a");
plain?.data.content satisfies PortableText | undefined;
// @ts-expect-error A reference is absent until it is expanded.
void plain?.data.related;

const shaped = await cms.list("posts", { fields: ["title"], expand: ["related.related"], format: "html", sort: ["-publishedAt"], filter: { title: { contains: "a" } } });
shaped.items[0]?.data.title satisfies string | undefined;
shaped.items[0]?.data.related[0]?.data.related[0]?.data.content satisfies string | undefined;
// @ts-expect-error It was not chosen.
void shaped.items[0]?.data.excerpt;

// @ts-expect-error There is no such collection.
await cms.list("psots");
// @ts-expect-error Nor such a field.
await cms.list("posts", { fields: ["titel"] });
// @ts-expect-error Rich text cannot be sorted by.
await cms.list("posts", { sort: ["content"] });
// @ts-expect-error A title is no number.
await cms.list("posts", { filter: { title: 5 } });
// @ts-expect-error A title is no reference.
await cms.list("posts", { expand: ["title"] });

await createClient({ url: "" }).list("anything", { fields: ["a"], expand: ["b"], sort: ["-c"], filter: { d: { gt: 5 } } });
