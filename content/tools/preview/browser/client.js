// Runs in each page of a preview. It reloads the page when that has changed, and shows problems over it.
(() => {
  const { version } = document.currentScript.dataset;
  // An editor on another machine may put the preview below a path of its own.
  const base = new URL("..", document.currentScript.src).pathname.slice(0, -1);
  const here = location.pathname.slice(base.length);
  const PLACE = "nisaba-preview-place";
  const shadow = document.documentElement
    .appendChild(document.createElement("nisaba-preview"))
    .attachShadow({ mode: "open" });
  let shown = "";
  let events;

  function make(name, properties, ...children) {
    const element = Object.assign(document.createElement(name), properties);
    element.append(...children.filter(Boolean));
    return element;
  }

  /** The reader's place is an element, since text above it may have grown. Several are noted in case one is gone. */
  function leave(path) {
    const anchors = [...document.querySelectorAll("main [id]")]
      .map((element) => ({ id: element.id, ...element.getBoundingClientRect().toJSON() }))
      .filter(({ height }) => height > 0 && scrollY > 0)
      .sort((a, b) => Math.abs(a.top) - Math.abs(b.top));
    try {
      sessionStorage.setItem(PLACE, JSON.stringify({ path, y: scrollY, anchors: anchors.slice(0, 5) }));
      history.scrollRestoration = "manual";
    } catch {
      // Without storage, the browser's own way of keeping the place must do.
    }
    if (path === here) location.reload();
    else location.replace(base + path);
  }

  async function comeBack() {
    const place = JSON.parse(sessionStorage.getItem(PLACE));
    sessionStorage.removeItem(PLACE);
    if (place?.path !== here) return;
    const scroll = () => {
      const anchor = place.anchors.find(({ id }) => document.getElementById(id));
      const top = anchor
        ? scrollY + document.getElementById(anchor.id).getBoundingClientRect().top - anchor.top
        : place.y;
      scrollTo({ top, behavior: "instant" });
    };
    if (place.y > 0) {
      scroll();
      await document.fonts.ready;
      scroll();
    }
    history.scrollRestoration = "auto";
  }

  function describe({ severity, code, message, file, line, column, frame, hint }) {
    const place = [file, line, column].filter(Boolean).join(":");
    return make(
      "li",
      { className: severity },
      make("p", { className: "place" }, place, " ", make("span", {}, code)),
      make("p", { className: "message" }, message),
      frame && make("pre", { tabIndex: 0 }, frame),
      hint && make("p", {}, hint),
    );
  }

  /** Errors open by themselves. Warnings wait behind a small button. */
  function show(summary, diagnostics = []) {
    const state = JSON.stringify([summary, diagnostics]);
    if (state === shown) return;
    shown = state;
    const failed = diagnostics.some(({ severity }) => severity === "error");
    const list = make("ol", {}, ...diagnostics.map(describe));
    const panel = make(
      "details",
      { open: failed, className: failed ? "error" : "warning" },
      make("summary", {}, summary),
      list,
    );
    const style = make("link", { rel: "stylesheet", href: `${base}/.preview/overlay.css` });
    shadow.replaceChildren(...(summary ? [style, make("aside", { role: failed ? "alert" : "status" }, panel)] : []));
  }

  async function update() {
    const response = await fetch(`${base}/.preview/state?path=${encodeURIComponent(here)}`);
    const state = await response.json();
    if (state.version === version && state.path === here) show(state.summary, state.diagnostics);
    else leave(state.path);
  }

  /** A browser allows six connections to a host, so a hidden tab gives its own up. */
  function listen() {
    events?.close();
    if (document.hidden) return;
    const stopped = () => show("The preview has stopped. Start it again, and this page follows.");
    events = new EventSource(`${base}/.preview/events`);
    events.onmessage = () => update().catch(stopped);
    events.onerror = stopped;
  }

  addEventListener(
    "keydown",
    ({ key }) => key === "Escape" && shadow.querySelector("details")?.removeAttribute("open"),
  );
  addEventListener("beforeunload", () => events && Object.assign(events, { onerror: null }));
  document.addEventListener("visibilitychange", listen);
  listen();
  comeBack().catch(() => undefined);
})();
