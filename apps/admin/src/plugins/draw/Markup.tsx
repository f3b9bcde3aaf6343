export function Preformatted({ text }: { text: string }) {
  return <pre dir="ltr" className="rounded-lg bg-tint px-3.5 py-2.5 text-start font-mono text-small whitespace-pre-wrap">{text}</pre>;
}

function Inline({ text }: { text: string }) {
  return text.split(/(`[^`\n]+`|\*\*[^*\n]+\*\*)/).map((part, index) => {
    if (index % 2 === 0) return part;
    return part.startsWith("`") ? <code key={index} dir="ltr" className="rounded bg-tint px-1 font-mono text-small">{part.slice(1, -1)}</code> : <strong key={index} className="font-semibold"><Inline text={part.slice(2, -2)} /></strong>;
  });
}

/** Draws bold, code and fenced code as Markdown writes them. All else stays text. */
export function Markup({ text }: { text: string }) {
  return text.split(/```(?:[\w+-]{0,20}\r?\n)?(.*?)```/s).map((part, index) =>
    index % 2 === 1 ? <Preformatted key={index} text={part.trimEnd()} /> : part.trim() && <p key={index} className="whitespace-pre-line"><bdi><Inline text={part.trim()} /></bdi></p>,
  );
}
