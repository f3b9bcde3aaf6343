import { useLingui } from "@lingui/react/macro";
import { Link } from "@tanstack/react-router";
import { ChevronLeft, Eye, PanelRight } from "lucide-react";
import { AIMenu } from "~/ai/controls";
import { useCapability } from "~/api/capabilities";
import { buttonClass, IconButton } from "~/ui/Button";
import { useDocumentTitle } from "~/ui/Page";
import { Actions } from "./Actions";
import { Company } from "./Company";
import { useMay, useSession, useTitle } from "./context";
import { SaveState } from "./SaveState";

interface Props {
  panelOpen: boolean;
  onPanel: (open: boolean) => void;
  previewing: boolean;
  onPreview: (open: boolean) => void;
}

export function TopBar({ panelOpen, onPanel, previewing, onPreview }: Props) {
  const { t } = useLingui();
  const { collection } = useSession();
  const mayEdit = useMay("edit");
  const previews = useCapability("previews");
  return (
    <header className="sticky top-0 z-10 flex h-14 items-center gap-1.5 border-b bg-page px-2 sm:gap-2 sm:px-3">
      <Link to="/content/$collection" params={{ collection: collection.slug }} activeOptions={{ exact: true }} className={`${buttonClass("quiet")} ps-1.5 max-sm:pe-1.5`}>
        <ChevronLeft className="rtl:rotate-180" />
        <bdi className="max-w-40 truncate max-sm:sr-only">{collection.label}</bdi>
      </Link>
      <Heading />
      <SaveState />
      <Company />
      <Actions onInvalid={onPanel} />
      <AIMenu mayEdit={mayEdit} />
      {previews && <IconButton icon={Eye} label={t`Preview`} aria-pressed={previewing} onClick={() => onPreview(!previewing)} />}
      <IconButton icon={PanelRight} label={t`Details`} aria-pressed={panelOpen} className="rtl:-scale-x-100" onClick={() => onPanel(!panelOpen)} />
    </header>
  );
}

function Heading() {
  const { t } = useLingui();
  const title = useTitle() || t`Untitled`;
  useDocumentTitle(title);
  return <h1 className="truncate font-medium max-sm:sr-only"><bdi>{title}</bdi></h1>;
}
