// Runs in each page of a preview. It reloads the page when that has changed, and shows problems over it.
(() => {
  const { version, edition, book = "", page = "" } = document.currentScript.dataset;
  // An editor on another machine may put the preview below a path of its own.
  const base = new URL("..", document.currentScript.src).pathname.slice(0, -1);
  const here = location.pathname.slice(base.length);
  const PLACE = "nisaba-preview-place";
  const shadow = document.documentElement
    .appendChild(document.createElement("nisaba-preview"))
    .attachShadow({ mode: "open" });
  // The look is loaded now, because a preview that has stopped cannot send it any more.
  const style = shadow.appendChild(make("link", { rel: "stylesheet", href: `${base}/.preview/overlay.css` }));
  const chapters = () => [...document.querySelectorAll(".contents details")];
  /** Without its number, which may change. */
  const titleOf = (chapter) => chapter.querySelector("summary").textContent.replace(/\d+/g, "");
  let shown = "";
  let events;
  let leavingFor;

  function make(name, properties, ...children) {
    const element = Object.assign(document.createElement(name), properties);
    element.append(...children.filter(Boolean));
    return element;
  }

  /** The reader's place is an element, since text above it may have grown. Several are noted in case one is gone. */
  function leave(path) {
    // A second notice would cut off the load that the first has begun. The new page asks for itself whether it is old.
    if (leavingFor === path) return;
    leavingFor = path;
    const anchors = [...document.querySelectorAll("main [id]")]
      .map((element) => ({ id: element.id, ...element.getBoundingClientRect().toJSON() }))
      .filter(({ height }) => height > 0 && scrollY > 0)
      .sort((a, b) => Math.abs(a.top) - Math.abs(b.top));
    try {
      const opened = chapters()
        .filter(({ open }) => open)
        .map(titleOf);
      const sidebar = document.querySelector(".sidebar")?.scrollTop;
      const query = document.querySelector("dialog.search[open] input")?.value;
      const place = { path, y: scrollY, anchors: anchors.slice(0, 5), opened, sidebar, query };
      sessionStorage.setItem(PLACE, JSON.stringify(place));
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
    for (const chapter of chapters()) chapter.open ||= place.opened.includes(titleOf(chapter));
    // The site's own script scrolls the side bar and prepares the search when the page has been read.
    addEventListener("DOMContentLoaded", () => {
      document.querySelector(".sidebar")?.scrollTo({ top: place.sidebar, behavior: "instant" });
      if (place.query === undefined) return;
      document.querySelector(".open-search").click();
      const input = Object.assign(document.querySelector("dialog.search input"), { value: place.query });
      input.dispatchEvent(new Event("input", { bubbles: true }));
    });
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

  /** Errors and news from other pages open by themselves. The page's own warnings wait behind a small button. */
  function show({ summary, diagnostics = [], open = false, stopped = false }) {
    const state = JSON.stringify([summary, diagnostics]);
    if (state === shown) return;
    shown = state;
    const failed = stopped || diagnostics.some(({ severity }) => severity === "error");
    const list = make("ol", {}, ...diagnostics.map(describe));
    const panel = make(
      "details",
      { open, className: failed ? "error" : "warning" },
      make("summary", {}, summary),
      list,
    );
    style.nextSibling?.remove();
    if (summary)
      style.after(make("aside", { role: failed ? "alert" : "status", className: stopped ? "stopped" : "" }, panel));
  }

  async function update() {
    const asked = Object.entries({ path: here, book, page }).filter(([, value]) => value);
    const state = await (await fetch(`${base}/.preview/state?${new URLSearchParams(asked)}`)).json();
    // Once the search has been used, it holds the text that the whole book had then.
    const isSearchOld = window.nisabaSearch && String(state.edition) !== edition;
    if (state.version && (state.version !== version || state.path !== here || isSearchOld)) leave(state.path);
    else show(state);
  }

  /** A browser allows six connections to a host, so a hidden tab gives its own up. */
  function listen() {
    events?.close();
    if (document.hidden) return;
    const stopped = () =>
      show({ summary: "The preview has stopped. Start it again, and this page follows.", stopped: true });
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
