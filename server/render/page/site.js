// The bar of a chunked page. A page from a disk may not fetch, so the entries come as a script.
(() => {
  const bar = document.querySelector(".ui-site-bar");
  const drawer = bar.querySelector("details");
  let loading;
  const entries = () =>
    (loading ??= new Promise((resolve) => {
      const script = Object.assign(document.createElement("script"), { src: bar.dataset.entries });
      script.addEventListener("load", () => resolve(globalThis.docbookSearchEntries));
      script.addEventListener("error", () => resolve([]));
      document.head.append(script);
    }));
  const { search: label, nothing } = bar.dataset;
  const box = globalThis.docbookSearchBox({ label, nothing, entries });
  bar.append(box);

  document.addEventListener("keydown", (event) => {
    if (event.key === "/" && !box.contains(event.target)) {
      event.preventDefault();
      box.querySelector("input").focus();
    }
  });
  document.addEventListener("click", (event) => {
    if (drawer && !drawer.contains(event.target)) drawer.open = false;
  });
})();
