// A picture that is shown much smaller than it is opens at its full size, by a tap or by the keyboard.
addEventListener("DOMContentLoaded", () => {
  const SHRUNK = 0.75;
  const WIDEST = 1400;
  const pictures = [...document.querySelectorAll("article img")].filter((img) => img.alt && !img.closest("a"));
  const fullWidth = (img) => Math.min(img.naturalWidth, WIDEST);

  const watcher = new ResizeObserver((changes) => {
    for (const { target: img, contentRect } of changes) {
      const shrunk = contentRect.width > 0 && contentRect.width < fullWidth(img) * SHRUNK;
      img.classList.toggle("zoomable", shrunk);
      if (shrunk) img.tabIndex = 0;
      else img.removeAttribute("tabindex");
    }
  });

  function open({ currentTarget: img }) {
    if (!img.classList.contains("zoomable")) return;
    const make = (name, properties) => Object.assign(document.createElement(name), properties);
    const dialog = make("dialog", { className: "zoom", ariaLabel: img.alt, onclick: () => dialog.close() });
    const textContent = document.querySelector(".search form button").ariaLabel;
    dialog.append(make("button", { textContent }), make("img", { src: img.src, alt: img.alt, width: fullWidth(img) }));
    dialog.addEventListener("close", () => dialog.remove());
    document.body.append(dialog);
    dialog.showModal();
  }

  for (const img of pictures) {
    watcher.observe(img);
    img.addEventListener("load", () => {
      watcher.unobserve(img);
      watcher.observe(img);
    });
    img.addEventListener("click", open);
    img.addEventListener("keydown", (event) => {
      if (event.key !== "Enter") return;
      // The same key would press the button that closes it.
      event.preventDefault();
      open(event);
    });
  }
});
