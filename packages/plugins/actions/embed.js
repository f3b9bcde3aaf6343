// Puts the page that data-page names after this script's tag, in a frame as tall as the page.
(() => {
  const script = document.currentScript;
  if (!(script instanceof HTMLScriptElement) || !script.dataset.page) return console.error("Pilcrow: the embed script needs a data-page.");
  const address = new URL("page", script.src);
  address.search = new URL(script.src).search;
  address.searchParams.set("id", script.dataset.page);
  address.searchParams.set("embed", "true");

  const frame = document.createElement("iframe");
  frame.src = address.href;
  frame.title = "Take action";
  frame.style.cssText = "display:block;width:100%;height:40rem;border:0;border-radius:1rem";
  addEventListener("message", ({ source, origin, data }) => {
    if (source !== frame.contentWindow || origin !== address.origin || !data?.pilcrowAction) return;
    frame.style.height = `${Number(data.pilcrowAction.height)}px`;
    frame.title = String(data.pilcrowAction.title);
  });
  // What follows a form is at the frame's top, which may be out of sight by then.
  frame.addEventListener("load", () => frame.addEventListener("load", () => frame.getBoundingClientRect().top < 0 && frame.scrollIntoView()), { once: true });
  script.after(frame);
})();
