// The side bar, and whatever is too wide for the page.
addEventListener("DOMContentLoaded", () => {
  const main = document.querySelector("main");
  const sidebar = document.querySelector(".sidebar");
  const menu = document.querySelector(".bar .menu");

  function revealCurrentPage() {
    const current = sidebar.querySelector("[aria-current]");
    sidebar.scrollTop = current.offsetTop - sidebar.clientHeight / 3;
    return current;
  }

  function showMenu(open) {
    menu.setAttribute("aria-expanded", open);
    document.body.classList.toggle("menu-open", open);
    for (const covered of document.querySelectorAll("main, .colophon")) covered.inert = open;
    if (open) revealCurrentPage().focus({ preventScroll: true });
  }

  if (sidebar) {
    const isOpen = () => document.body.classList.contains("menu-open");
    revealCurrentPage();
    menu.addEventListener("click", () => showMenu(!isOpen()));
    addEventListener("click", ({ target }) => isOpen() && !target.closest(".sidebar, .menu") && showMenu(false));
    addEventListener("resize", () => isOpen() && !menu.offsetParent && showMenu(false));
    addEventListener("keydown", ({ key }) => {
      if (key !== "Escape" || !isOpen()) return;
      showMenu(false);
      menu.focus();
    });
  }

  const overflows = (element) => element.scrollWidth > element.clientWidth + 1;

  /**
   * Browsers do not break formulas across lines. One that does not fit shrinks a little, and beyond that it scrolls,
   * where a keyboard can reach it. Each stage measures everything before it changes anything, to lay out only once.
   */
  function fitWideContent() {
    const SMALLEST = 0.75;
    const formulas = [...main.querySelectorAll("math")];
    for (const formula of formulas) {
      formula.classList.remove("wide");
      formula.style.removeProperty("--fit");
    }
    const edge = main.querySelector("article")?.getBoundingClientRect().right + 1;
    const wide = formulas.filter((math) => math.getBoundingClientRect().right > edge && !math.closest("table"));
    for (const formula of wide) formula.classList.add("wide");
    const shares = formulas.filter(overflows).map((math) => [math, (math.clientWidth - 8) / math.scrollWidth]);
    for (const [formula, share] of shares) formula.style.setProperty("--fit", Math.max(SMALLEST, share));
    const frames = [...formulas, ...main.querySelectorAll("pre, .table-frame")];
    for (const [frame, scrolls] of frames.map((frame) => [frame, overflows(frame)])) {
      if (scrolls) frame.tabIndex = 0;
      else frame.removeAttribute("tabindex");
    }
  }

  /**
   * Paper cannot scroll, and a script is not told how wide it is. So each table and formula notes how many em it needs
   * and how far it is indented, from which print.css works out a size of type that fits.
   */
  function measureForPaper() {
    const MOST_INDENT = 120;
    const article = main.querySelector("article");
    if (!article) return;
    const outermost = (selector) =>
      [...article.querySelectorAll(selector)].filter((e) => !e.parentNode.closest("table"));
    const elements = outermost("table, math");
    article.classList.add("measuring");
    const sizes = elements.map((element) => {
      const block = element.parentNode.closest(":not(span, a, em, strong, b, i, sub, sup)");
      const width = Math.max(element.scrollWidth, element.getBoundingClientRect().width);
      // The rules of a table do not shrink with its type.
      const rules = [...(element.rows ?? [])].reduce((most, row) => Math.max(most, row.cells.length + 1), 0);
      const indent = Math.min(MOST_INDENT, article.clientWidth - block.clientWidth);
      return [(width - rules) / Number.parseFloat(getComputedStyle(element).fontSize), indent + rules];
    });
    article.classList.remove("measuring");
    for (const [at, [ems, taken]] of sizes.entries()) {
      if (ems > 15) elements[at].style.setProperty("--on-paper", `calc((97cqw - ${taken}px) / ${ems.toFixed(2)})`);
    }
  }

  let width = innerWidth;
  let timer;
  addEventListener("resize", () => {
    if (width === innerWidth) return;
    width = innerWidth;
    clearTimeout(timer);
    timer = setTimeout(fitWideContent, 150);
  });
  addEventListener("load", () => document.fonts.ready.then(measureForPaper).then(fitWideContent));
  addEventListener("beforeprint", measureForPaper);
});
