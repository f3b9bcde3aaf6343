// <script src="…/beacon.js" data-collection="posts" data-id="ID or slug" defer>
(() => {
  const { src, dataset: { collection, id } } = /** @type {HTMLScriptElement} */ (document.currentScript);
  /** @type {Navigator & { globalPrivacyControl?: boolean }} */
  const agent = navigator;
  if (!id || agent.doNotTrack === "1" || agent.globalPrivacyControl || agent.webdriver) return;

  /** @type {object[]} */
  const events = [];
  let seconds = 0, sent = 0, idle = 0, depth = 0, isRead = false;

  function send() {
    if (seconds > sent) events.push({ type: "attention", seconds: Math.min(seconds - sent, 3600) });
    sent = seconds;
    if (events.length) agent.sendBeacon(src.replace("beacon.js", "track"), JSON.stringify({ collection, id, events: events.splice(0) }));
  }

  function measure() {
    const box = (document.querySelector("article") || document.querySelector("main") || document.body).getBoundingClientRect();
    // Layout has fractions of a pixel, and scrolling does not.
    while (depth < 100 && innerHeight + 2 - box.top >= (box.height * (depth + 25)) / 100) events.push({ type: "scroll", depth: (depth += 25) });
  }

  function tick() {
    if (document.hidden || ++idle > 30) return;
    measure();
    if (++seconds === 10) events.push({ type: "engaged" });
    if (!isRead && seconds >= 30 && depth >= 75) isRead = !!events.push({ type: "read" });
  }

  /** @param {MouseEvent} event */
  function clicked({ target }) {
    const link = target instanceof Element && target.closest("a");
    if (!link || link.origin !== location.origin || link.pathname === location.pathname) return;
    events.push({ type: "click", target: link.pathname });
    send();
  }

  function start() {
    const from = document.referrer && new URL(document.referrer);
    events.push({ type: "view", referrer: from && from.host !== location.host ? `//${from.host}` : "" });
    send();
    setInterval(tick, 1000);
    for (const name of ["scroll", "pointermove", "keydown"]) addEventListener(name, () => (idle = 0), true);
    addEventListener("scroll", measure);
    addEventListener("click", clicked, true);
    addEventListener("visibilitychange", send);
    addEventListener("pagehide", send);
  }

  // A page that is drawn ahead may never be seen.
  if (document.hidden) addEventListener("visibilitychange", start, { once: true });
  else start();
})();
