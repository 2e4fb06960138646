// The tables of relays: finding, sorting, paging and the tie to the map. Every
// row stays in the page, so that all of them print.

const PAGE = 50;
const collator = new Intl.Collator("en", { numeric: true });

// matching gives the rows of the devices whose id holds the text, and of the relays of such sensors.
function matching(text) {
  const holds = (id) => id.toLowerCase().includes(text.toLowerCase());
  const found = new Set();
  relays.id.forEach((id, i) => holds(id) && found.add(rowOf[i]));
  sensors.id.forEach((id, i) => holds(id) && found.add(rowOf[sensors.relay[i]]).add(sensorRowOf[i]));
  return found;
}

// sortedBy takes an empty number, such as the days of a relay on the mains, for the largest.
function sortedBy(rows, head, direction) {
  const numeric = head.classList.contains("number");
  const keyed = rows.map((row) => {
    const text = row.cells[head.cellIndex].textContent;
    return [numeric ? (text ? parseFloat(text.replaceAll(",", "")) : Number.MAX_VALUE) : text, row];
  });
  keyed.sort(([a], [b]) => direction * (numeric ? a - b : collator.compare(a, b)));
  return keyed.map(([, row]) => row);
}

function setUpTable(section) {
  const [body, search, status, previous, next] =
    ["tbody", "input", ".pager span", ".previous", ".next"].map((selector) => section.querySelector(selector));
  let rows = [...body.rows];
  let found = rows;
  let shown = rows;
  let first = 0;

  function turnTo(start) {
    for (const row of shown) row.classList.add("off");
    [first, shown] = [start, found.slice(start, start + PAGE)];
    for (const row of shown) row.classList.remove("off");
    status.textContent = found.length ? `${amount(first + 1)}–${amount(first + shown.length)} of ${amount(found.length)}` : "Nothing matches.";
    previous.hidden = next.hidden = found.length <= PAGE;
    previous.disabled = first === 0;
    next.disabled = first + PAGE >= found.length;
  }

  function filter() {
    const matches = search.value.trim() && matching(search.value.trim());
    found = matches ? rows.filter((row) => matches.has(row)) : rows;
    turnTo(0);
  }

  search.addEventListener("input", filter);
  previous.addEventListener("click", () => turnTo(first - PAGE));
  next.addEventListener("click", () => turnTo(first + PAGE));

  for (const head of section.querySelectorAll("thead th")) {
    head.addEventListener("click", () => {
      const direction = head.getAttribute("aria-sort") === "ascending" ? -1 : 1;
      section.querySelector("[aria-sort]")?.removeAttribute("aria-sort");
      head.setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");
      rows = sortedBy(rows, head, direction);
      body.replaceChildren();
      for (const row of rows) body.append(row);
      filter();
    });
  }

  body.addEventListener("click", (event) => {
    if (!event.target.closest("button")) return;
    const { relay, sensor } = event.target.closest("tr").dataset;
    if (relay) visit(Number(relay));
    else reveal({ kind: "sensor", index: Number(sensor) });
    focusMap();
  });
  body.addEventListener("chosen", (event) => {
    const position = found.indexOf(event.target);
    if (position >= 0) turnTo(position - (position % PAGE));
  });

  turnTo(0);
  section.classList.add("paged");
}

document.querySelectorAll(".relays").forEach(setUpTable);
