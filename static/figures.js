// Flips the strand of the logos that motifweb.figures.page draws. Pages work without this file.
(() => {
  "use strict";

  const colourOf = (letter) => document.getElementById(`n${letter}`).getAttribute("fill");

  function rewrite(elements, name, change) {
    for (const element of elements) element.setAttribute(name, change(element.getAttribute(name), element));
  }

  // x counts columns, so the viewBox gives the axis to mirror about.
  const columnsOf = (element) => element.ownerSVGElement.viewBox.baseVal.width;

  function reverseComplement(row) {
    const letters = [...row.dataset.letters];
    const colours = letters.map(colourOf);
    const opposite = (list, item) => list[list.length - 1 - list.indexOf(item)];
    const columns = columnsOf(row);
    const shapes = row.querySelectorAll("use");
    const slivers = row.querySelectorAll("path");
    rewrite(shapes, "x", (x) => columns - 1 - x);
    rewrite(shapes, "href", (href) => `#n${opposite(letters, href.at(-1))}`);
    rewrite(slivers, "d", (d) => d.replace(/M([\d.]+)/g, (_, x) => `M${columns - x}`));
    rewrite(slivers, "stroke", (colour) => opposite(colours, colour));
  }

  function flip(scope) {
    const all = (selector) => scope.querySelectorAll(selector);
    all("[data-letters]").forEach(reverseComplement);
    rewrite(
      all("[data-other-label] > rect, [data-mirrors] .fig-scores > rect"),
      "x",
      (x, rect) => +(columnsOf(rect) - x - rect.getAttribute("width")).toFixed(2),
    );
    for (const cells of all("[data-mirrors] .fig-cells, [data-mirrors] .fig-marks tr")) {
      cells.append(...[...cells.children].reverse());
    }
    for (const tag of all("[data-mirrors] .fig-strand")) tag.hidden = !tag.hidden;
    for (const logo of all("[data-other-label]")) {
      const label = logo.getAttribute("aria-label");
      logo.setAttribute("aria-label", logo.dataset.otherLabel);
      logo.dataset.otherLabel = label;
    }
    rewrite(all(".saves a"), "href", (href) => href.replace(/(-flipped)?(?=\.\w+$)/, (was) => (was ? "" : "-flipped")));
    rewrite(all("button[data-flip]"), "aria-pressed", (pressed) => pressed !== "true");
  }

  document.addEventListener("click", (event) => {
    const scope = event.target.closest?.("button[data-flip]")?.closest("[data-flippable]");
    if (!scope) return;
    // The button may also submit a form, for browsers without JavaScript.
    event.preventDefault();
    flip(scope);
  });
})();
