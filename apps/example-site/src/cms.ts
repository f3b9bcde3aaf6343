import { createClient } from "@pilcrow/client";
import type { Collections } from "../generated/pilcrow.ts";

/** The client, as a stranger or as the reader whose credential a plugin gave out. */
export const cmsFor = (reader?: string) => createClient<Collections>({ url: process.env.CMS_URL ?? "http://127.0.0.1:3000", site: process.env.CMS_SITE, reader });

export const cms = cmsFor();
