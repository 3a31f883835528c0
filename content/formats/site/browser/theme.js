// This runs before the page is drawn, so that a reader who chose dark never sees it light.
(() => {
  const root = document.documentElement;
  const system = matchMedia("(prefers-color-scheme: dark)");
  let chosen;
  try {
    chosen = localStorage.getItem("nisaba-theme");
  } catch {
    // Without storage, a choice lasts for one page.
  }

  function show() {
    root.dataset.theme = chosen ?? (system.matches ? "dark" : "light");
    document.querySelector(".bar .theme")?.setAttribute("aria-pressed", root.dataset.theme === "dark");
  }

  function toggle() {
    const wanted = root.dataset.theme === "dark" ? "light" : "dark";
    // To choose what the system has is to follow the system again.
    chosen = (wanted === "dark") === system.matches ? undefined : wanted;
    show();
    try {
      if (chosen) localStorage.setItem("nisaba-theme", chosen);
      else localStorage.removeItem("nisaba-theme");
    } catch {
      // As above.
    }
  }

  root.classList.add("scripted");
  show();
  system.addEventListener("change", show);
  addEventListener("DOMContentLoaded", () => {
    show();
    document.querySelector(".bar .theme").addEventListener("click", toggle);
  });
})();
