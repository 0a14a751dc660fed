const filters = document.getElementById("filters");
const rows = [...document.querySelectorAll("#scorecard tbody tr")];

function applyFilters() {
  const words = filters.elements.words.value.toLowerCase().split(/\s+/);
  for (const row of rows) {
    const text = row.textContent.toLowerCase();
    const chosen = ["paper", "verdict", "kind"].every((name) =>
      ["", row.dataset[name]].includes(filters.elements[name].value),
    );
    row.hidden = !(chosen && words.every((word) => text.includes(word)));
  }
  const shown = rows.filter((row) => !row.hidden).length;
  document.getElementById("shown").textContent = `${shown} of ${rows.length} results`;
}

filters.addEventListener("input", applyFilters);
filters.addEventListener("change", applyFilters);
filters.addEventListener("submit", (event) => event.preventDefault());
for (const tile of document.querySelectorAll("[data-show]")) {
  tile.addEventListener("click", () => {
    filters.reset();
    filters.elements.verdict.value = tile.dataset.show;
    applyFilters();
  });
}
applyFilters();
