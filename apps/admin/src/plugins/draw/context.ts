import { createContext, use } from "react";
import type { Fields } from "~/lib/json";
import type { Place } from "../places";

type Interaction =
  | { type: "page_load" }
  | { type: "block_action"; action_id: string; block_id?: string; value?: unknown }
  | { type: "form_submit"; action_id: string; block_id?: string; values: Fields };

/** Sends an interaction, and answers whether the plugin took it. After a failure, `retry` is offered in place of sending the same again. */
export type Act = (interaction: Interaction, retry?: () => void) => Promise<boolean>;

export const ViewContext = createContext<{ place: Place; act: Act } | null>(null);

export function useView() {
  const view = use(ViewContext);
  if (!view) throw new Error("This belongs inside a plugin's view.");
  return view;
}
