// Keeps ticks while the visitor finds other motifs or turns the page, and counts them. Ticking works without it.
(() => {
  "use strict";
  const form = document.getElementById("ticks");
  if (!form) return;
  const summary = form.querySelector("[data-summary]");
  const invitation = summary.textContent;
  const boxes = (within = form) => [...within.querySelectorAll("[type=checkbox][name=motif]")];
  const storageKey = `ticks ${location.pathname}`;
  // From each ticked motif's key to its name.
  const ticked = new Map(stored() ?? boxes().filter((box) => box.checked).map((box) => [box.value, box.dataset.name]));

  // A browser may refuse storage, and ticks then last as long as the page.
  function stored() {
    try {
      return JSON.parse(sessionStorage.getItem(storageKey));
    } catch {
      return null;
    }
  }

  function store() {
    try {
      sessionStorage.setItem(storageKey, JSON.stringify([...ticked]));
    } catch {}
  }

  function show() {
    const elsewhere = new Set(ticked.keys());
    for (const box of boxes()) {
      box.checked = ticked.has(box.value);
      elsewhere.delete(box.value);
    }
    for (const all of form.querySelectorAll("[data-tick-all]")) {
      all.checked = boxes(all.closest("table")).every((box) => box.checked);
    }
    for (const input of form.querySelectorAll("[data-elsewhere]")) input.remove();
    for (const value of elsewhere) {
      const input = Object.assign(document.createElement("input"), { type: "hidden", name: "motif", value });
      input.dataset.elsewhere = "";
      form.prepend(input);
    }
    const count = ticked.size;
    const names = [...new Set(ticked.values())];
    const listed = names.slice(0, 3).join(", ") + (names.length > 3 ? "…" : "");
    summary.textContent = count ? `${count} ticked: ${listed}` : invitation;
    form.querySelector("[data-untick]").hidden = !count;
    const fits = { compare: count === 1 || count === 2, cluster: count >= 2, download: count >= 1 };
    for (const button of form.querySelectorAll("button[name=action]")) {
      button.disabled = !fits[button.value];
      button.classList.toggle("primary", button.value === (count > 2 ? "cluster" : "compare"));
    }
  }

  form.addEventListener("change", ({ target }) => {
    if (target.type !== "checkbox") return;
    for (const box of target.name ? [target] : boxes(target.closest("table"))) {
      if (target.checked) ticked.set(box.value, box.dataset.name);
      else ticked.delete(box.value);
    }
    store();
    show();
  });
  form.querySelector("[data-untick]").addEventListener("click", () => {
    ticked.clear();
    store();
    show();
    boxes()[0]?.focus({ preventScroll: true });
  });
  document.addEventListener("htmx:afterSwap", show);
  addEventListener("pageshow", show);
  show();
})();
