// Shows a term's definition, or a footnote, beside its mark: on hover, on focus and on a tap.
addEventListener("DOMContentLoaded", () => {
  const tip = Object.assign(document.createElement("aside"), { className: "tip", hidden: true });
  document.querySelector("main").append(tip);
  let mark;
  let timer;
  let touched = false;

  function show(link) {
    clearTimeout(timer);
    if (link === mark) return;
    mark = link;
    const content = document.getElementById(link.dataset.tip).querySelector(".tip-content").cloneNode(true);
    for (const element of content.querySelectorAll("[id]")) element.removeAttribute("id");
    tip.replaceChildren(content);
    tip.hidden = false;
    const box = link.getBoundingClientRect();
    const room = document.documentElement.clientWidth - tip.offsetWidth - 8;
    const above = box.bottom + tip.offsetHeight > innerHeight && box.top > tip.offsetHeight + 64;
    tip.style.left = `${scrollX + Math.max(8, Math.min(box.left - 16, room))}px`;
    tip.style.top = `${scrollY + (above ? box.top - tip.offsetHeight - 6 : box.bottom + 6)}px`;
  }

  function hide() {
    clearTimeout(timer);
    mark = undefined;
    tip.hidden = true;
  }

  /** The delays let the pointer pass over a term, and travel from a term into its definition. */
  function follow({ target, pointerType }) {
    if (pointerType === "touch") return;
    const link = target.closest?.("[data-tip]");
    clearTimeout(timer);
    if (tip.contains(target) || tip.contains(document.activeElement)) return;
    timer = link ? setTimeout(show, 120, link) : setTimeout(hide, 250);
  }

  addEventListener("pointerover", follow);
  addEventListener("pointerdown", ({ pointerType }) => {
    touched = pointerType === "touch";
  });
  addEventListener("focusin", ({ target }) => {
    if (tip.contains(target)) return;
    if (target.matches?.("[data-tip]")) show(target);
    else hide();
  });
  addEventListener("click", (event) => {
    if (tip.contains(event.target)) return;
    const link = event.target.closest("[data-tip]");
    const pointed = event.detail > 0 && !event.ctrlKey && !event.metaKey;
    if (link && pointed && (touched || link.matches(".defined"))) {
      event.preventDefault();
      show(link);
    } else hide();
  });

  /** The tip stands at the end of the page, but for the keyboard its links come right after its mark. */
  function tab(event) {
    // A term itself leads to the glossary, so that link is not worth a stop at each term.
    const links = [...tip.querySelectorAll("a[href]:not(.tip-more)")];
    const stops = [mark, ...links];
    const at = stops.indexOf(document.activeElement);
    const next = at < 0 ? undefined : stops[at + (event.shiftKey ? -1 : 1)];
    if (next) {
      event.preventDefault();
      next.focus();
    } else if (tip.contains(document.activeElement)) mark.focus({ preventScroll: true });
  }

  addEventListener("keydown", (event) => {
    if (!mark) return;
    if (event.key === "Tab") tab(event);
    if (event.key !== "Escape") return;
    if (tip.contains(document.activeElement)) mark.focus();
    hide();
  });
});
