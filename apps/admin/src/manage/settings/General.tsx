import { useLingui } from "@lingui/react/macro";
import { MediaIdControl } from "~/fields/file/MediaIdControl";
import type { ControlProps } from "~/fields/types";
import { valueAt } from "~/forms/paths";
import type { Questions } from "~/forms/question";
import { asFields, asText, type Fields } from "~/lib/json";
import { SettingsForm } from "./SettingsForm";

const networks = { twitter: "X", github: "GitHub", facebook: "Facebook", instagram: "Instagram", linkedin: "LinkedIn", youtube: "YouTube" };

function Picture({ value, onChange, ...props }: ControlProps) {
  return <MediaIdControl {...props} value={asFields(value).mediaId} onChange={(mediaId) => onChange(mediaId && { ...asFields(value), mediaId })} />;
}

export function General() {
  const { t } = useLingui();
  const picture = (slug: string, label: string) => ({ slug, label, type: "image", control: Picture, half: true });
  const altText = (values: Fields, slug: string, label: string) => Boolean(valueAt(values, slug)) && { slug: `${slug}.alt`, label };
  const questions = ({ timezone, ...values }: Fields): Questions => [
    { slug: "title", label: t`Title`, half: true },
    { slug: "url", label: t`Address of the site`, type: "url", half: true },
    { slug: "tagline", label: t`Tagline` },
    picture("logo", t`Logo`),
    picture("favicon", t`Icon`),
    altText(values, "logo", t`What the logo shows`),
    { slug: "timezone", label: t`Time zone`, half: true, choices: [...new Set(["UTC", ...Intl.supportedValuesOf("timeZone"), asText(timezone) || "UTC"])].map((zone) => [zone, zone]) },
    { slug: "dateFormat", label: t`Date format`, half: true },
    { slug: "postsPerPage", label: t`Entries on a page`, type: "integer", validation: { min: 1, max: 100 } },
    { slug: "allowSvg", label: t`Allow SVG uploads`, type: "boolean", hint: t`An SVG can hold a script, so allow it only if you trust everybody who uploads.` },
    { slug: "staging", label: t`This is a test site`, type: "boolean" },
    { ...picture("seo.defaultOgImage", t`Image for sharing`), section: t`Search engines` },
    { slug: "seo.titleSeparator", label: t`Separator in titles`, half: true },
    altText(values, "seo.defaultOgImage", t`What the image shows`),
    { slug: "seo.googleVerification", label: t`Google's verification code`, half: true },
    { slug: "seo.bingVerification", label: t`Bing's verification code`, half: true },
    { slug: "seo.robotsTxt", label: "robots.txt", type: "text" },
    { slug: "seo.disallowAiTraining", label: t`Ask AI crawlers not to train on this site`, type: "boolean" },
    ...Object.entries(networks).map(([name, label], index) => ({ slug: `social.${name}`, label, half: true, section: index === 0 ? t`Profiles elsewhere` : undefined })),
  ];
  return <SettingsForm questions={questions} />;
}
