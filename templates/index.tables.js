// ---- The stored tables: finding a rule, showing its neighbours, and saving them all.

const ROWS = 9, COLUMNS = 7, DASH = "–";

function unpacked(packed) {
  const bytes = Uint8Array.from(atob(packed), (c) => c.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

const cellsOf = (test) => (test.cells ??= unpacked(test.packed));
const keyOf = (test, sizes) => (test.symmetric ? [...sizes].sort((a, b) => a - b) : sizes).join(" ");

function ruleIn(cell, test, alpha) {
  const level = test.levels.findIndex(([value]) => value === alpha);
  const alternative = test.alternatives.findIndex(([name]) => name === state.alternative);
  return level < 0 ? undefined : cell?.rules[alternative * test.levels.length + level];
}

function around(values, chosen, count) {
  const start = Math.max(0, Math.min(values.indexOf(chosen) - (count >> 1), values.length - count));
  return values.slice(start, start + count);
}

function element(tag, text, attributes = {}) {
  const made = document.createElement(tag);
  made.textContent = text;
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  return made;
}

/** A matrix is at one level. Otherwise there is a row for each size and a column for each level. */
function surroundingTable(test, cells, sizes) {
  const keys = Object.keys(cells), matrix = test.matrix, sides = test.sides[state.alternative];
  const axis = (k) => [...new Set(keys.map((key) => Number(key.split(" ")[k])))].sort((a, b) => a - b);
  const rows = matrix ? around(axis(0), sizes[0], ROWS) : around(keys, keyOf(test, sizes), ROWS);
  const columns = matrix ? around(axis(1), sizes[1], COLUMNS).map((n) => [n, `${test.sizes[1]} = ${n}`]) : test.levels;
  const table = document.createElement("table"), body = table.createTBody();
  const heads = [matrix ? test.sizes[0] : test.sizes.join(", ") || "sizes", ...columns.map(([, text]) => (matrix ? text : `α = ${text}`))];
  table.createTHead().insertRow().append(...heads.map((text) => element("th", text, { scope: "col" })));
  for (const row of rows) {
    const entries = columns.map(([column]) => {
      const at = matrix ? [row, column] : row.split(" ").map(Number), alpha = matrix ? state.alpha : column;
      const rule = ruleIn(cells[keyOf(test, at)], test, alpha);
      const here = alpha === state.alpha && (matrix ? String(at) === String(sizes) : row === keyOf(test, sizes));
      const text = sides.map((side) => rule?.[Number(side > 0)].replace("-", "−") || DASH).join(", ");
      const marks = { "data-sizes": at.join(" "), "data-alpha": alpha, ...(here && { "aria-current": "true" }) };
      return rule ? element("td", text, marks) : element("td", "");
    });
    body.insertRow().append(element("th", row, { scope: "row" }), ...entries);
  }
  return table;
}

/** Drop the columns furthest from the marked cell until the table fits its box. */
function fitTable(box) {
  const table = box.querySelector("table"), here = box.querySelector("[aria-current]");
  while (here && table.offsetWidth > box.clientWidth && table.rows[0].cells.length > 2) {
    const last = table.rows[0].cells.length - 1, furthest = here.cellIndex - 1 > last - here.cellIndex ? 1 : last;
    for (const row of table.rows) row.deleteCell(furthest);
  }
}

/** Every rule that the page holds for a test, a row for each. */
function tableRows(test, all) {
  const own = (value) => (test.parameter ? [value] : []);
  const rows = [[...(test.sizes.length ? test.sizes : ["sizes"]), ...own(test.parameter?.name), "alternative", "alpha", "lower", "upper", "rule"]];
  for (const [parameter, cells] of Object.entries(all)) {
    for (const [key, { rules }] of Object.entries(cells)) {
      rules.forEach(([lower, upper, sentence], k) => {
        const [alternative] = test.alternatives[Math.floor(k / test.levels.length)], [alpha] = test.levels[k % test.levels.length];
        rows.push([...(test.sizes.length ? key.split(" ") : [key]), ...own(parameter), alternative, alpha, lower, upper, `"${sentence}"`]);
      });
    }
  }
  return rows;
}

/** The byte-order mark tells spreadsheets that the file is UTF-8. */
function saveCsv(name, rows) {
  const href = URL.createObjectURL(new Blob(["\ufeff", ...rows.map((row) => `${row.join(",")}\r\n`)], { type: "text/csv" }));
  element("a", "", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}
