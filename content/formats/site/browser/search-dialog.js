// The search box. It loads search.js and the book's text when it is first opened.
(() => {
  const assets = document.currentScript.src;
  const RESULTS_AT_ONCE = 40;
  const LAST_QUERY = `nisaba-query ${assets}`;
  let engine;

  function load(file) {
    return new Promise((onload, onerror) => {
      const src = new URL(file, assets);
      document.head.append(Object.assign(document.createElement("script"), { src, onload, onerror, async: false }));
    });
  }

  function ready() {
    engine ??= Promise.all([load("search.js"), load("book-text.js")]).then(() =>
      window.nisabaSearch.open(document.documentElement.lang),
    );
    return engine;
  }

  function make(name, properties, ...content) {
    const element = Object.assign(document.createElement(name), properties);
    element.append(...content);
    return element;
  }

  /** The address names the words for marks.js. */
  function resultItem({ slug, id, place, title, excerpt, forms }) {
    const marks = new URLSearchParams(forms.map((group) => ["mark", group.join(" ")]));
    const href = new URL(`../pages/${slug}.html#${encodeURIComponent(id)}?${marks}`, assets);
    const words = excerpt.map(({ text, found }) => (found ? make("mark", {}, text) : text));
    const parts = [make("small", {}, place), make("strong", {}, title), make("span", {}, ...words)];
    return make("li", {}, make("a", { href }, ...parts));
  }

  /** Reads the query that was last used in this tab, after storing a new one if given. */
  function lastQuery(query) {
    try {
      if (query !== undefined) sessionStorage.setItem(LAST_QUERY, query);
      return sessionStorage.getItem(LAST_QUERY) ?? "";
    } catch {
      return "";
    }
  }

  const keepInHistory = (search) => history.replaceState({ ...history.state, search }, "");

  addEventListener("DOMContentLoaded", () => {
    const dialog = document.querySelector("dialog.search");
    const [input, status, list] = ["input", "[role=status]", "ol"].map((part) => dialog.querySelector(part));
    const offers = make("p", { className: "suggestions" });
    status.after(offers);
    let timer;

    /** All hits are listed, a few at a time, so that typing is never held up. */
    function listMore(results, count = RESULTS_AT_ONCE) {
      const from = list.childElementCount;
      list.append(...results.slice(from, from + count).map(resultItem));
      if (list.childElementCount < results.length) timer = setTimeout(listMore, 0, results);
    }

    function offer(query) {
      function onclick() {
        input.value = query;
        input.focus();
        update();
      }
      return make("button", { type: "button", onclick }, query);
    }

    /** `chosen` is the place in the list of a hit to go back to. */
    async function update(chosen) {
      const query = input.value.trim();
      lastQuery(query);
      status.textContent = query && dialog.dataset.searching;
      try {
        const search = await ready();
        if (query !== input.value.trim()) return;
        const { results, suggestions } = search(query);
        const { count, none, suggest } = dialog.dataset;
        clearTimeout(timer);
        list.replaceChildren();
        listMore(results, RESULTS_AT_ONCE + (chosen ?? 0));
        status.textContent = query && (results.length > 0 ? count.replace("{count}", results.length) : none);
        offers.replaceChildren(...(suggestions.length > 0 ? [suggest, ...suggestions.map(offer)] : []));
        list.children[chosen]?.firstChild.focus();
      } catch {
        engine = undefined;
        status.textContent = dialog.dataset.failed;
      }
    }

    function show(query, chosen) {
      if (!dialog.open) dialog.showModal();
      input.value = query;
      input.select();
      update(chosen);
    }

    const open = () => show(input.value || lastQuery());

    /** The search is open at the places in the history where the reader left it for a hit. */
    function followHistory({ type }) {
      const search = history.state?.search;
      if (search) show(search.query, search.chosen);
      else if (type === "popstate") dialog.close();
    }

    addEventListener("pageshow", followHistory);
    addEventListener("popstate", followHistory);
    dialog.addEventListener("close", () => clearTimeout(timer));

    function close() {
      keepInHistory(undefined);
      dialog.close();
    }

    dialog.addEventListener("cancel", close);
    document.querySelector(".bar .open-search").addEventListener("click", open);
    addEventListener("keydown", (event) => {
      const asked = event.key === "/" || (event.key === "k" && (event.ctrlKey || event.metaKey));
      if (!asked || dialog.open || event.target.matches("input, textarea")) return;
      event.preventDefault();
      open();
    });
    input.addEventListener("input", () => update());
    dialog.addEventListener("submit", async (event) => {
      event.preventDefault();
      await update();
      list.querySelector("a")?.click();
    });
    dialog.addEventListener("click", ({ target }) => {
      const hit = target.closest("li");
      if (hit) keepInHistory({ query: input.value, chosen: [...list.children].indexOf(hit) });
      else if (target === dialog || target.closest("form button")) close();
    });
    dialog.addEventListener("keydown", (event) => {
      if (event.key === "Escape") close();
      const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
      if (!step) return;
      event.preventDefault();
      const stops = [input, ...offers.children, ...list.querySelectorAll("a")];
      stops[stops.indexOf(document.activeElement) + step]?.focus();
    });
  });
})();
