// The search box. It loads search.js and the book's text when it is first opened.
(() => {
  const assets = document.currentScript.src;
  const MOST_RESULTS = 40;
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

  function resultItem({ slug, id, place, title, excerpt }) {
    const href = new URL(`../pages/${slug}.html${id && `#${encodeURIComponent(id)}`}`, assets);
    const words = excerpt.map(({ text, found }) => (found ? make("mark", {}, text) : text));
    const parts = [make("small", {}, place), make("strong", {}, title), make("span", {}, ...words)];
    return make("li", {}, make("a", { href }, ...parts));
  }

  addEventListener("DOMContentLoaded", () => {
    const dialog = document.querySelector("dialog.search");
    const [input, status, list] = ["input", "[role=status]", "ol"].map((part) => dialog.querySelector(part));

    async function update() {
      const query = input.value.trim();
      status.textContent = query && dialog.dataset.searching;
      try {
        const search = await ready();
        if (query !== input.value.trim()) return;
        const { count, results } = search(query, MOST_RESULTS);
        list.replaceChildren(...results.map(resultItem));
        status.textContent = query && (count ? dialog.dataset.count.replace("{count}", count) : dialog.dataset.none);
      } catch {
        engine = undefined;
        status.textContent = dialog.dataset.failed;
      }
    }

    function open() {
      dialog.showModal();
      input.select();
      update();
    }

    document.querySelector(".bar .open-search").addEventListener("click", open);
    addEventListener("keydown", (event) => {
      const asked = event.key === "/" || (event.key === "k" && (event.ctrlKey || event.metaKey));
      if (!asked || dialog.open || event.target.matches("input, textarea")) return;
      event.preventDefault();
      open();
    });
    input.addEventListener("input", update);
    dialog.addEventListener("submit", async (event) => {
      event.preventDefault();
      await update();
      list.querySelector("a")?.click();
    });
    dialog.addEventListener("click", ({ target }) => {
      if (target === dialog || target.closest("a, button")) dialog.close();
    });
    dialog.addEventListener("keydown", (event) => {
      if (event.key === "Escape") dialog.close();
      const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
      if (!step) return;
      event.preventDefault();
      const stops = [input, ...list.querySelectorAll("a")];
      stops[stops.indexOf(document.activeElement) + step]?.focus();
    });
  });
})();
