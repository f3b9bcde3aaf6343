// <pilcrow-heart collection="posts" entry="ID or slug" label="Like this">
{
  const endpoint = new URL(/** @type {HTMLScriptElement} */ (document.currentScript).src);
  endpoint.pathname = endpoint.pathname.replace(/\.js$/, "");

  // A sheet made here needs no exception from a page's content security policy.
  const style = new CSSStyleSheet();
  style.replaceSync(
    "button{display:inline-flex;align-items:center;gap:.4em;padding:.4em .9em;border:1px solid;border-radius:2em;background:none;color:inherit;font:inherit;cursor:pointer}" +
    "svg{width:1.2em;height:1.2em;fill:none;stroke:currentColor;stroke-width:2;stroke-linejoin:round}" +
    "[aria-pressed=true] svg{color:var(--heart-color,#d1224e);fill:currentColor}[hidden]{display:none}",
  );

  class Heart extends HTMLElement {
    static observedAttributes = ["collection", "entry"];
    #button = document.createElement("button");
    #count = document.createElement("span");
    #state = { count: 0, hearted: false };
    #queue = Promise.resolve();
    #shown = "";

    constructor() {
      super();
      const root = this.attachShadow({ mode: "open" });
      root.adoptedStyleSheets = [style];
      root.append(this.#button);
      this.#button.innerHTML = '<svg viewBox="0 0 24 24" aria-hidden="true"><path d="M12 21 4.2 13a5.2 5.2 0 1 1 7.8-6.8A5.2 5.2 0 1 1 19.8 13Z"/></svg>';
      this.#button.append(this.#count);
      this.#button.setAttribute("part", "button");
      this.#button.hidden = true;
      this.#button.addEventListener("click", () => this.#ask(true));
    }

    attributeChangedCallback() {
      this.#ask(false);
    }

    // One request at a time, so quick clicks end as the visitor left it.
    /** @param {boolean} isClick */
    #ask(isClick) {
      this.#queue = this.#queue.then(async () => {
        const ref = { collection: this.getAttribute("collection") ?? "", id: this.getAttribute("entry") ?? "" };
        const address = `${endpoint}${endpoint.search ? "&" : "?"}${new URLSearchParams(ref)}`;
        if (!ref.collection || !ref.id || (!isClick && address === this.#shown)) return;
        this.#shown = address;
        const sent = isClick ? { method: "POST", body: JSON.stringify({ ...ref, hearted: !this.#state.hearted }) } : {};
        /** @type {{ data?: { count: number, hearted: boolean } }} */
        const { data } = await (await fetch(address, { ...sent, credentials: "omit" })).json();
        if (data) this.#draw(data);
        this.#button.hidden = !data && !isClick;
      }).catch(console.error);
    }

    /** @param {{ count: number, hearted: boolean }} state */
    #draw(state) {
      this.#state = state;
      this.#count.textContent = state.count.toLocaleString();
      this.#button.ariaPressed = String(state.hearted);
      this.#button.ariaLabel = `${this.getAttribute("label") ?? "Like this"}: ${this.#count.textContent}`;
    }
  }

  if (!customElements.get("pilcrow-heart")) customElements.define("pilcrow-heart", Heart);
}
