"use strict";
const table = document.getElementById("ranking");
const rows = [...table.tBodies[0].rows];
const headers = [...table.tHead.rows[0].cells];

function sortBy(header) {
  const descending = header.getAttribute("aria-sort") === "ascending";
  const value = (row) => row.cells[header.cellIndex].dataset.value;
  const isText = header.classList.contains("text");
  const sorted = [...rows].sort((first, second) => {
    const [a, b] = [value(first), value(second)];
    if (a === "" || b === "") return (a === "") - (b === ""); // Blanks stay last either way.
    return (isText ? a.localeCompare(b) : a - b) * (descending ? -1 : 1);
  });
  for (const other of headers) other.removeAttribute("aria-sort");
  header.setAttribute("aria-sort", descending ? "descending" : "ascending");
  table.tBodies[0].append(...sorted);
}

function filter() {
  const [name, kind, plugin] = ["name", "kind", "plugin"].map((key) => document.getElementById(`filter-${key}`).value);
  const folded = (text) => text.trim().toLowerCase().replace(/[-\s]/g, "_");
  for (const item of document.querySelectorAll("[data-name]")) {
    const facts = item.dataset;
    item.hidden = !folded(facts.name).includes(folded(name))
      || (kind !== "" && facts.kind !== kind)
      || (plugin !== "" && facts.plugin !== plugin);
  }
  document.getElementById("count").textContent = `${rows.filter((row) => !row.hidden).length} of ${rows.length}`;
}

for (const header of headers) {
  const button = document.createElement("button");
  button.append(...header.childNodes);
  header.append(button);
  header.addEventListener("click", () => sortBy(header));
}
document.getElementById("filters").hidden = false;
document.getElementById("filters").addEventListener("input", filter);
filter();
