// The live preview, dropped files and the busy state of the three forms. They work without any of it.
(() => {
  "use strict";
  const form = document.getElementById("job");
  const preview = document.getElementById("preview");
  const progress = document.getElementById("progress");
  const launchers = [...form.querySelectorAll(".launch .primary")];
  const choosers = [...form.querySelectorAll("input[type=file]")];
  const databases = [...form.querySelectorAll("[name=databases]")];
  // The estimate describes the form only until that changes.
  let estimate = null;
  let ticking = null;
  // For each zip that was made of a folder, the sentence that says so.
  const folderNotes = new WeakMap();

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
    nameTicks();
    for (const chooser of choosers) {
      chooser.nextElementSibling.hidden = !chooser.files.length;
      const notes = [...chooser.files].filter((file) => folderNotes.has(file)).map((file) => folderNotes.get(file));
      showFolderNotes(chooser.closest("[data-input]"), notes);
    }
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
  // The names of runs are typed within the preview, which a refresh would replace.
  form.addEventListener("input", ({ target }) => preview.contains(target) || refresh());

  // The preview says when a query of another molecule calls for other databases. A visitor who goes back
  // to the first molecule gets back the ticks that they left.
  const left = new Map();
  function retick({ ticked, tickedFor }) {
    const { ticked: offered, ticked_for: molecule } = form.elements;
    left.set(molecule.value, { offered: offered.value, names: tickedBoxes().map((box) => box.value) });
    const earlier = left.get(tickedFor);
    const names = earlier?.names ?? ticked.split(" ");
    for (const box of databases) box.checked = names.includes(box.value);
    offered.value = earlier?.offered ?? ticked;
    molecule.value = tickedFor;
    return names.join(" ") !== ticked;
  }

  // Choosing an organism ticks its DNA databases. This runs before the form's own listener, which previews.
  form.querySelector(".organisms")?.addEventListener("input", ({ target }) => {
    const { ticked: offered, ticked_for: molecule } = form.elements;
    left.delete("dna");
    if (molecule?.value !== "dna") return;
    const names = JSON.parse(document.getElementById("organism-databases").textContent)[target.value];
    for (const box of databases) box.checked = names.includes(box.value);
    offered.value = names.join(" ");
  });

  function tickedBoxes() {
    return databases.filter((box) => box.checked);
  }

  function nameTicks() {
    const summary = form.querySelector("[data-ticked-titles]");
    const titles = tickedBoxes().map((box) => box.nextElementSibling.textContent).join(", ") || "none ticked";
    if (!summary || summary.textContent === titles) return;
    summary.textContent = titles;
    form.querySelector("[data-remembered]")?.remove();
  }

  preview.addEventListener("htmx:afterSwap", () => {
    estimate = preview.querySelector("[data-seconds]")?.dataset.seconds ?? null;
    const advice = preview.querySelector("[data-ticked]");
    if (advice && retick(advice.dataset)) refresh();
    nameTicks();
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

  function showFolderNotes(zone, notes) {
    const lines = notes.map((textContent) => Object.assign(document.createElement("p"), { textContent }));
    zone.querySelector("[data-folder-notes]").replaceChildren(...lines);
  }

  // A folder joins the files that are there already, since a chooser takes only one folder at a time.
  async function addFolder(zone, name, listing) {
    const chooser = zone.querySelector("input[type=file]");
    showFolderNotes(zone, [`Looking through “${name}”…`]);
    try {
      const files = await listing;
      const { file, sent } = await folders.pack(form, name, files);
      const all = new DataTransfer();
      for (const each of chooser.files) if (each.name !== file.name || each.size !== file.size) all.items.add(each);
      all.items.add(file);
      chooser.files = all.files;
      const total = `${files.length.toLocaleString("en")} file${files.length === 1 ? "" : "s"}`;
      folderNotes.set(file, `Folder “${name}”: ${sent.toLocaleString("en")} of its ${total} will be uploaded.`);
      refresh();
    } catch (error) {
      showFolderNotes(zone, []);
      tell(`The folder “${name}” was not added. ${error.message}`);
    }
  }

  for (const button of form.querySelectorAll("[data-choose-folder]")) {
    const picker = Object.assign(document.createElement("input"), { type: "file", webkitdirectory: true });
    button.addEventListener("click", () => picker.click());
    picker.addEventListener("change", async () => {
      const name = picker.files[0]?.webkitRelativePath.split("/")[0];
      const files = [...picker.files].map((file) => ({ path: file.webkitRelativePath.slice(name.length + 1), open: () => file }));
      if (name) await addFolder(button.closest("[data-input]"), name, files);
      picker.value = "";
    });
  }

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
  document.addEventListener("drop", async (event) => {
    if (!carriesFiles(event)) return;
    event.preventDefault();
    calm();
    const zone = zoneOf(event);
    const plain = new DataTransfer();
    const dropped = [];
    for (const item of event.dataTransfer.items) {
      const entry = item.webkitGetAsEntry();
      if (entry?.isDirectory) dropped.push(entry);
      else if (item.kind === "file") plain.items.add(item.getAsFile());
    }
    if (plain.files.length) {
      zone.querySelector("input[type=file]").files = plain.files;
      refresh();
    }
    for (const folder of dropped) await addFolder(zone, folder.name, folders.filesIn(folder));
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
    nameTicks();
    const isFilled = [...form.querySelectorAll("textarea, .kept input, [type=file]")].some((input) => input.value.trim());
    if (isFilled && !form.querySelector("textarea[aria-invalid]")) refresh();
  });
})();
