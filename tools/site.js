// A link to a definition opens the folded cell that holds it, and goes to its line.
function unfoldTarget() {
  const cell = document.querySelector(".source:has(:target) + .cell");
  if (!cell) return;
  cell.querySelector("details")?.setAttribute("open", "");
  const names = [...cell.querySelectorAll(".nf, .nc")]; // of functions and classes
  const name = names.find((span) => `#source-${span.textContent}` === location.hash);
  name?.scrollIntoView({ block: "center", behavior: "instant" });
}
addEventListener("load", unfoldTarget);
addEventListener("hashchange", unfoldTarget);

// The sidebar is longer than the screen, so bring the current page's entry into view.
addEventListener("load", () => {
  const sidebar = document.querySelector(".sidebar-scroll");
  const entry = sidebar.querySelector(".current-page")?.getBoundingClientRect();
  if (entry && entry.top > innerHeight - 100) {
    sidebar.scrollBy({ top: entry.top - innerHeight / 2, behavior: "instant" });
  }
});

// The search shows an excerpt of each page, which a browser may not fetch from a folder of files.
if (location.protocol === "file:") DOCUMENTATION_OPTIONS.SHOW_SEARCH_SUMMARY = false;

// Among pages that match a search equally well, those of the guide come first.
addEventListener("DOMContentLoaded", () => {
  if (!window.Scorer) return;
  Scorer.score = ([page, , , , score]) => score + (page.startsWith("guide/") ? 1 : 0);
});
