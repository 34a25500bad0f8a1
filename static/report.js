// Keeps the report's ticked rows in its URL and in the links to its figures. Without it, a button does so.
(() => {
  "use strict";
  function linkFigures(query) {
    query.delete("page");
    for (const link of document.querySelectorAll("a[data-figure]")) link.search = query;
  }

  document.addEventListener("change", ({ target }) => {
    if (target.form?.id !== "ticks") return;
    const url = new URL(location);
    // No row has the number 0, so it stands for a figure in which nothing is ticked.
    url.searchParams.set("rows", new FormData(target.form).getAll("rows").filter(Number).join(" ") || "0");
    history.replaceState(history.state, "", url);
    for (const link of document.querySelectorAll(".pages a")) {
      const page = new URL(link.href);
      page.searchParams.set("rows", url.searchParams.get("rows"));
      link.href = page;
    }
    linkFigures(url.searchParams);
  });
  document.addEventListener("htmx:replacedInHistory", () => linkFigures(new URLSearchParams(location.search)));
})();
