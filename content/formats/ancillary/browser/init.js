// Has MathJax set the page's formulas. Until it has, and where it cannot be loaded, the browser sets them itself.
if (document.querySelector("math")) {
  const script = Object.assign(document.createElement("script"), {
    src: "https://cdn.jsdelivr.net/npm/mathjax@3.2.2/es5/mml-chtml.js",
    integrity: "sha384-C6xWtIo2K3PlEfQex5pf97DoIlpWMC3FK5wx9TzT8+qYnxyShNhMExKuWrRrxCsR",
    crossOrigin: "anonymous",
  });
  document.head.append(script);
}
