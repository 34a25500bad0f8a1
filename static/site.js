// Small comforts for every page. Each page works without them.
(() => {
  "use strict";
  document.documentElement.classList.add("js");

  async function copy(text) {
    if (navigator.clipboard) return navigator.clipboard.writeText(text);
    // Browsers keep the clipboard from sites on plain HTTP, as on a lab's own network.
    const box = Object.assign(document.createElement("textarea"), { value: text, className: "unseen" });
    document.body.append(box);
    box.select();
    const copied = document.execCommand("copy");
    box.remove();
    if (!copied) throw new Error("refused");
  }

  document.addEventListener("click", async (event) => {
    const button = event.target.closest("[data-copy]");
    if (!button) return;
    const text = button.dataset.copy ? document.getElementById(button.dataset.copy).innerText : location.href;
    button.dataset.title ??= button.textContent;
    button.setAttribute("aria-live", "polite");
    button.textContent = await copy(text).then(() => "Copied", () => "Could not copy");
    setTimeout(() => (button.textContent = button.dataset.title), 2000);
  });

  document.addEventListener("submit", (event) => {
    if (!event.target.matches("[data-once]")) return;
    const button = event.target.querySelector("button");
    button.disabled = true;
    addEventListener("pageshow", () => (button.disabled = false), { once: true });
  });

  // Keeps empty filters out of the link that is shared.
  document.addEventListener("htmx:configRequest", ({ detail }) => {
    if (detail.verb !== "get") return;
    for (const [name, value] of [...detail.formData]) if (!value) detail.formData.delete(name);
  });
})();
