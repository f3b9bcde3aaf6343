import { Trans, useLingui } from "@lingui/react/macro";
import { useQuery } from "@tanstack/react-query";
import { ImagePlus, Paperclip, Replace, X } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useCapability } from "~/api/capabilities";
import { hasCode } from "~/api/errors";
import type { MediaItem } from "~/api/types";
import { asFields, asText } from "~/lib/json";
import { DropArea } from "~/media/ChooseFiles";
import { fileQuery } from "~/media/files";
import { MediaPicker } from "~/media/MediaPicker";
import { Thumbnail } from "~/media/Thumbnail";
import { useUploads } from "~/media/uploads";
import { Button, IconButton } from "~/ui/Button";
import { Group } from "../Group";
import type { ControlProps } from "../types";

/** One line while it is empty, so that it does not push the writing down. `more` goes beside the chosen file. */
export function FileControl({ field, tie, value, onChange, readOnly, more }: ControlProps & { more?: (item?: MediaItem) => ReactNode }) {
  const { t } = useLingui();
  const [picking, setPicking] = useState(false);
  const uploads = useUploads();
  const mayChoose = Boolean(useCapability("media")) && !readOnly;
  const file = asFields(value);
  const { data: item, error } = useQuery(fileQuery(asText(file.id) || asText(value)));
  const forImages = field.type === "image";
  const choose = (chosen?: MediaItem) => chosen && onChange({ id: chosen.id });
  const name = hasCode(error, "NOT_FOUND") ? t`This file was deleted from the library.` : (item?.filename ?? (asText(file.filename) || asText(file.src)));
  return (
    <DropArea onFiles={mayChoose ? (files) => uploads.start(files.slice(0, 1)).then(([first]) => choose(first)) : undefined} className="grid grid-cols-1 gap-2">
      <Group tie={tie}>
        {value ? (
          <div className="flex w-full items-center gap-3 rounded-lg border p-2">
            {item && <Thumbnail item={item} width={128} className={`shrink-0 ${more ? "h-18 w-24" : "size-10"}`} />}
            {!item && forImages && Boolean(file.src) && <img src={asText(file.src)} alt="" className="h-18 w-24 shrink-0 rounded-md bg-tint object-cover" />}
            <div className="grid min-w-0 grow grid-cols-1 gap-1">
              <div className="flex items-center">
                <span className="grow truncate"><bdi>{name}</bdi></span>
                {mayChoose && <IconButton icon={Replace} label={t`Replace`} onClick={() => setPicking(true)} />}
                {!readOnly && <IconButton icon={X} label={t`Remove`} onClick={() => onChange(null)} />}
              </div>
              {more?.(item)}
            </div>
          </div>
        ) : mayChoose ? (
          <Button onClick={() => setPicking(true)}>{forImages ? <><ImagePlus /><Trans>Choose an image</Trans></> : <><Paperclip /><Trans>Choose a file</Trans></>}</Button>
        ) : (
          <p className="text-soft"><Trans>None</Trans></p>
        )}
      </Group>
      {uploads.progress}
      {picking && <MediaPicker types={field.validation?.allowedMimeTypes ?? (forImages ? ["image/"] : [])} onPick={choose} onClose={() => setPicking(false)} />}
    </DropArea>
  );
}
