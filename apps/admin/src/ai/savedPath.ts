import { ApiError } from "~/api/errors";
import type { Session } from "~/editor/session/session";

/** The server reads the entry itself, so what autosave would store soon is stored now. */
export async function savedPath(session: Session): Promise<{ collection: string; entry: string }> {
  await session.autosave();
  const { item } = session.store.get();
  if (!item) throw new ApiError("NOTHING_TO_WORK_ON", 400);
  return { collection: session.collection.slug, entry: item.id };
}
