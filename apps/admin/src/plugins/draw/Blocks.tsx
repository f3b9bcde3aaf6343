import { Tabs } from "@base-ui/react/tabs";
import { Trans } from "@lingui/react/macro";
import { ChevronRight } from "lucide-react";
import { Notice } from "~/ui/Notice";
import { Chart } from "../charts/Chart";
import { Guard, Note } from "../Guard";
import type { Block, BlockOf } from "../kit/blocks";
import { imageAddress } from "../kit/lenient";
import { useView } from "./context";
import { Actions, Unread } from "./Elements";
import { Facts, Meter, Stats } from "./figures";
import { FormBlock } from "./FormBlock";
import { Markup, Preformatted } from "./Markup";
import { TableBlock } from "./TableBlock";

/** A block that the next reply has too keeps its state: its open tab, its sorting, the keyboard's place. */
export function Blocks({ blocks }: { blocks: Block[] }) {
  const names = blocks.map(({ type, id = "" }) => `${type} ${id}`);
  return blocks.map((block, index) => {
    const namesakes = names.slice(0, index).filter((name) => name === names[index]).length;
    return <Guard key={`${namesakes} ${names[index]}`} of={block}><One block={block} /></Guard>;
  });
}

const stack = "grid grid-cols-1 content-start gap-4";

function One({ block }: { block: Block }) {
  switch (block.type) {
    case "header": return <Header text={block.text} />;
    case "context": return <p className="text-small whitespace-pre-line text-soft"><bdi>{block.text}</bdi></p>;
    case "divider": return <hr />;
    case "section":
      return (
        <div className="flex flex-wrap items-start gap-x-4 gap-y-2">
          <div className="grid grow basis-56 grid-cols-1 gap-2"><Markup text={block.text} /></div>
          <Actions elements={block.accessory} blockId={block.id} />
        </div>
      );
    case "fields": return <Facts {...block} />;
    case "stats": return <Stats {...block} />;
    case "meter": return <Meter {...block} />;
    case "table": return <TableBlock {...block} />;
    case "actions": return <Actions elements={block.elements} blockId={block.id} />;
    case "form": return <FormBlock {...block} />;
    case "image": return <Picture {...block} />;
    case "chart": return block.chart ? <Chart chart={block.chart} /> : <Note><Trans>This kind of chart cannot be drawn.</Trans></Note>;
    case "banner": return <Notice tone={block.tone}><p className="font-medium"><bdi>{block.title}</bdi></p><p><bdi>{block.description}</bdi></p></Notice>;
    case "code": return <Preformatted text={block.code} />;
    case "empty": return <Vacancy {...block} />;
    case "columns":
      return <div className="flex flex-wrap gap-x-6 gap-y-4">{block.columns.map((blocks, index) => <div key={index} className={`@container grow basis-56 ${stack}`}><Blocks blocks={blocks} /></div>)}</div>;
    case "tab": return <TabSet key={block.first} {...block} />;
    case "accordion":
      return (
        <details open={block.isOpen} className="rounded-lg border open:[&>summary>svg]:rotate-90">
          <summary className="flex items-center gap-2 rounded-lg px-3 py-2 font-medium"><ChevronRight className="text-soft rtl:[details:not([open])>summary>&]:rotate-180" /><bdi>{block.label}</bdi></summary>
          <div className={`px-3 pt-1 pb-3 ${stack}`}><Blocks blocks={block.blocks} /></div>
        </details>
      );
    case "unreadable": return <Unread {...block} />;
  }
}

function Header({ text }: { text: string }) {
  const { place } = useView();
  // EmDash gives a page no title, so plugins begin with their own.
  if (text === place.title || !text) return null;
  return place.kind === "page" ? <h2 className="text-lead font-semibold"><bdi>{text}</bdi></h2> : <h3 className="font-semibold"><bdi>{text}</bdi></h3>;
}

function Picture({ url, alt, title }: BlockOf<"image">) {
  const address = imageAddress(url, location.origin);
  if (!address) return <Note><Trans>An image is left out, since its address is neither https nor this server's.</Trans></Note>;
  return (
    <figure className="grid grid-cols-1 justify-items-start gap-1">
      <img src={address} alt={alt} referrerPolicy="no-referrer" className="max-h-96 max-w-full rounded-lg" />
      {title && <figcaption className="text-small text-soft"><bdi>{title}</bdi></figcaption>}
    </figure>
  );
}

const paddings = { sm: "py-5", base: "py-10", lg: "py-16" };

function Vacancy({ id, title, description, command, size, actions }: BlockOf<"empty">) {
  return (
    <div className={`grid grid-cols-1 justify-items-center gap-2 rounded-lg bg-side px-4 text-center ${paddings[size]}`}>
      <p className="font-semibold"><bdi>{title}</bdi></p>
      {description && <p className="text-soft"><bdi>{description}</bdi></p>}
      {command && <Preformatted text={command} />}
      <Actions elements={actions} blockId={id} />
    </div>
  );
}

function TabSet({ panels, first }: BlockOf<"tab">) {
  return (
    <Tabs.Root defaultValue={first} className={stack}>
      <Tabs.List activateOnFocus className="flex flex-wrap gap-x-5 border-b">
        {panels.map(({ label }, index) => (
          <Tabs.Tab key={index} value={index} className="-mb-px border-b-2 border-transparent py-2 font-medium text-soft hover:text-ink aria-selected:border-accent aria-selected:text-ink"><bdi>{label}</bdi></Tabs.Tab>
        ))}
      </Tabs.List>
      {panels.map(({ blocks }, index) => <Tabs.Panel key={index} value={index} keepMounted className={stack}><Blocks blocks={blocks} /></Tabs.Panel>)}
    </Tabs.Root>
  );
}
