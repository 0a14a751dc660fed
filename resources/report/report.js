const filters = document.getElementById("filters");
const rows = [...document.querySelectorAll("#scorecard .results tbody tr")];
const MENUS = ["paper", "standing", "verdict", "kind"];

function applyFilters() {
  const { words, everything } = filters.elements;
  const wanted = words.value.toLowerCase().split(/\s+/);
  const isAsked = everything.checked || words.value || MENUS.some((name) => filters.elements[name].value);
  for (const row of rows) {
    const text = row.textContent.toLowerCase();
    const chosen = MENUS.every((name) => ["", row.dataset[name]].includes(filters.elements[name].value));
    row.hidden = !(isAsked && chosen && wanted.every((word) => text.includes(word)));
  }
  const shown = rows.filter((row) => !row.hidden).length;
  document.querySelector("#scorecard .results").hidden = !shown;
  document.getElementById("shown").textContent = isAsked
    ? `${shown} of ${rows.length} results`
    : "Choose a filter to list results.";
}

// A link to a folded exhibit opens it, and whatever holds it.
function openTarget(hash) {
  const target = document.getElementById(hash.slice(1));
  for (let part = target; part; part = part.parentElement) if (part.tagName === "DETAILS") part.open = true;
  target?.scrollIntoView();
}

filters.addEventListener("input", applyFilters);
filters.addEventListener("change", applyFilters);
filters.addEventListener("submit", (event) => event.preventDefault());
addEventListener("click", (event) => {
  const link = event.target.closest('a[href^="#"]');
  if (link) openTarget(link.hash);
});
applyFilters();
if (location.hash) openTarget(location.hash);
