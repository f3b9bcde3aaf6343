import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { api } from "~/api/client";
import type { Collection } from "~/api/types";
import { asFields, asText } from "~/lib/json";
import { Problem } from "~/ui/Notice";

/** The title, pictures and texts that readers would get, with no design. */
export function Plain({ collection, locale, token, version }: { collection: Collection; locale: string; token: string; version: string }) {
  const { data, error } = useQuery({
    queryKey: ["preview", token, version], queryFn: () => api("GET /api/public/preview", { query: { token, format: "html" } }), placeholderData: keepPreviousData, gcTime: 0,
  });
  const values = asFields(data?.item.data);
  return (
    <article lang={locale} dir="auto" tabIndex={0} className="prose grow overflow-y-auto bg-page p-6 sm:p-8">
      <Problem error={error} />
      {collection.fields.filter(({ slug }) => values[slug]).map(({ slug, type }) => {
        const value = values[slug];
        if (slug === collection.title?.slug) return <h2 key={slug}>{asText(value)}</h2>;
        if (type === "image") return <img key={slug} src={URL.parse(asText(asFields(value).url))?.pathname ?? asText(asFields(value).src)} alt={asText(asFields(value).alt)} />;
        // The server has made it safe, and the content security policy would stop a script anyway.
        if (type === "portableText") return <div key={slug} className="prose" dangerouslySetInnerHTML={{ __html: asText(value) }} />;
        return type === "text" && <p key={slug}>{asText(value)}</p>;
      })}
    </article>
  );
}
