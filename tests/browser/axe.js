// Run axe, and return its findings. Contrast takes most of its time, so of the visible texts that share
// their class, font, colour and backgrounds, only the first has its contrast checked.
async ([context, options]) => {
  const looks = new Map([[document.documentElement, ""]]);
  const seen = new Set();
  for (const element of document.querySelectorAll("body, body *")) {
    const style = getComputedStyle(element);
    const isClear = style.backgroundColor === "rgba(0, 0, 0, 0)" && style.opacity === "1";
    const behind = looks.get(element.parentElement) + (isClear ? "" : style.backgroundColor + style.opacity);
    looks.set(element, behind);
    // Axe gives no verdict on a single character.
    const hasText =
      element.matches("input, select, textarea") ||
      [...element.childNodes].some(node => node.nodeType === Node.TEXT_NODE && node.data.trim().length > 1);
    const look = [element.tagName, element.getAttribute("class"), style.font, style.color, style.fill, behind].join();
    const isFirst = hasText && element.checkVisibility({ visibilityProperty: true }) && !seen.has(look);
    element.toggleAttribute("data-check-contrast", isFirst);
    if (isFirst) seen.add(look);
  }
  axe.configure({ rules: [{ id: "color-contrast", selector: "[data-check-contrast]" }] });
  return (await axe.run(context, options)).violations;
}
