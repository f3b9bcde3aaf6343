/** Markup that is safe to send. */
export class Html {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

type Part = Html | Html[] | string | false | null | undefined;

function render(part: Part): string {
  if (Array.isArray(part)) return part.map(render).join("");
  return part instanceof Html ? part.text : (part || "").replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Escapes every string that is put into it. */
export function html(markup: TemplateStringsArray, ...parts: Part[]): Html {
  return new Html(markup.map((piece, index) => piece + render(parts[index])).join(""));
}
