// The live preview, dropped files and the busy state of the three forms. They work without any of it.
(() => {
  "use strict";
  const form = document.getElementById("job");
  const preview = document.getElementById("preview");
  const progress = document.getElementById("progress");
  const launchers = [...form.querySelectorAll(".launch .primary")];
  const choosers = [...form.querySelectorAll("input[type=file]")];
  const molecules = [...form.querySelectorAll("[data-molecule]")];
  // The estimate describes the form only until that changes.
  let estimate = null;
  let ticking = null;

  function tell(message) {
    const notice = Object.assign(document.createElement("p"), { className: "notice error", textContent: message });
    preview.replaceChildren(notice);
  }

  // Far past the limit, the server would refuse the request unread, and what was typed would go with it.
  function isTooLarge() {
    const limit = Number(form.dataset.maxBytes);
    const size = [...new FormData(form).values()].reduce((sum, value) => sum + (value.size ?? value.length), 0);
    if (size <= 3 * limit) return false;
    tell(
      `This is ${Math.round(size / 1e6)} MB, and the limit here is ${limit / 1e6} MB of input. ` +
        "The motifweb command line, on your own computer, has no such limit.",
    );
    return true;
  }

  function refresh() {
    estimate = null;
    countTicks();
    for (const chooser of choosers) chooser.nextElementSibling.hidden = !chooser.files.length;
    for (const advice of form.querySelectorAll("[data-advice]")) {
      advice.hidden = advice.dataset.advice !== form.elements.metric.value;
    }
    if (!isTooLarge()) htmx.trigger(preview, "refresh");
  }

  // An E value of 10 is usual, but a q or P value cannot pass 1.
  form.elements.threshold_type?.addEventListener("input", ({ target }) => {
    const usual = { qvalue: "0.5", pvalue: "0.001" }[target.value];
    if (usual && form.elements.threshold.value > 1) form.elements.threshold.value = usual;
  });
  form.addEventListener("input", refresh);

  // The preview says when a query of another molecule calls for other databases. A visitor who goes back
  // to the first molecule gets back the ticks that they left.
  const left = new Map();
  function retick({ ticked, tickedFor }) {
    const boxes = [...form.querySelectorAll("[name=databases]")];
    const { ticked: offered, ticked_for: molecule } = form.elements;
    left.set(molecule.value, { offered: offered.value, names: boxes.filter((box) => box.checked).map((box) => box.value) });
    const earlier = left.get(tickedFor);
    const names = earlier?.names ?? ticked.split(" ");
    for (const box of boxes) box.checked = names.includes(box.value);
    for (const group of molecules) group.open = Boolean(group.querySelector(":checked"));
    offered.value = earlier?.offered ?? ticked;
    molecule.value = tickedFor;
    return names.join(" ") !== ticked;
  }

  function countTicks() {
    for (const group of molecules) {
      const count = group.querySelectorAll(":checked").length;
      group.querySelector("[data-count]").textContent = count ? `${count} ticked` : "";
    }
  }

  preview.addEventListener("htmx:afterSwap", () => {
    estimate = preview.querySelector("[data-seconds]")?.dataset.seconds ?? null;
    const advice = preview.querySelector("[data-ticked]");
    if (advice && retick(advice.dataset)) refresh();
    countTicks();
  });
  for (const failure of ["htmx:sendError", "htmx:responseError"]) {
    preview.addEventListener(failure, () => tell("The preview is not available just now. Your input is untouched."));
  }

  // Inserted as if typed, so that Undo brings back what was there.
  function fill(box, text) {
    box.focus({ preventScroll: true });
    box.select();
    if (!document.execCommand("insertText", false, text)) box.value = text;
    box.setSelectionRange(0, 0);
    box.scrollTo(0, 0);
    box.blur();
  }

  form.addEventListener("click", (event) => {
    const control = event.target.closest("[data-example], [data-known], [data-option], [data-clear-files]");
    if (!control) return;
    event.preventDefault();
    if (control.dataset.option) {
      const select = form.elements[control.dataset.option];
      select.value = control.dataset.value;
      select.closest("details").open = true;
    } else if (control.matches("[data-clear-files]")) {
      control.previousElementSibling.value = "";
    } else {
      for (const box of form.querySelectorAll("textarea")) {
        const text = control.getAttribute(`data-fill-${box.name}`);
        if (text) fill(box, text);
      }
      for (const option of ["alphabet", "layout", "lines", "values"]) form.elements[option].value = "";
      // The next preview replaces a button of its own.
      (preview.contains(control) ? launchers[0] : control).focus({ preventScroll: true });
    }
    refresh();
  });

  // A file dropped beside a box goes to the first one, not to the browser, which would leave the page.
  const zoneOf = (event) => event.target.closest?.("[data-input]") ?? form.querySelector("[data-input]");
  const carriesFiles = (event) => event.dataTransfer.types.includes("Files");
  const calm = () => form.querySelector(".dropping")?.classList.remove("dropping");
  document.addEventListener("dragover", (event) => {
    if (!carriesFiles(event)) return;
    event.preventDefault();
    calm();
    zoneOf(event).classList.add("dropping");
  });
  document.addEventListener("dragleave", calm);
  document.addEventListener("drop", (event) => {
    if (!carriesFiles(event)) return;
    event.preventDefault();
    calm();
    zoneOf(event).querySelector("input[type=file]").files = event.dataTransfer.files;
    refresh();
  });

  form.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) form.requestSubmit(launchers[0]);
  });

  function report(elapsed) {
    const expected = Math.round(estimate);
    let text = "Working…";
    if (expected >= 1) text += ` This should take about ${expected} second${expected === 1 ? "" : "s"}.`;
    if (elapsed >= 2) text += ` ${elapsed} seconds so far.`;
    if (estimate !== null && elapsed > 1.5 * expected + 2) text += " That is longer than expected; the server may be busy.";
    progress.textContent = text;
  }

  function setBusy(busy) {
    clearInterval(ticking);
    form.setAttribute("aria-busy", busy);
    for (const launcher of launchers) launcher.disabled = busy;
    progress.textContent = "";
    if (!busy) return;
    let elapsed = 0;
    report(elapsed);
    ticking = setInterval(() => report(++elapsed), 1000);
  }

  form.addEventListener("submit", (event) => {
    if (launchers[0].disabled || isTooLarge()) {
      event.preventDefault();
      preview.scrollIntoView({ block: "nearest" });
      return;
    }
    if (event.submitter && event.submitter.parentElement !== progress.parentElement) event.submitter.after(progress);
    setBusy(true);
  });
  // Escape stops a page from loading, and the form is then usable again.
  addEventListener("keydown", (event) => event.key === "Escape" && setBusy(false));

  addEventListener("pageshow", () => {
    setBusy(false);
    for (const group of molecules) group.open ||= Boolean(group.querySelector(":checked"));
    countTicks();
    const isFilled = [...form.querySelectorAll("textarea, .kept input, [type=file]")].some((input) => input.value.trim());
    if (isFilled && !form.querySelector("textarea[aria-invalid]")) refresh();
  });
})();
