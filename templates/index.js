"use strict";
const $ = (id) => document.getElementById(id);
const tests = new Map(JSON.parse($("tests").textContent).map((test) => [test.name, test]));
const ROWS = 9, COLUMNS = 7, DASH = "–", SIZE_FIELDS = ["first", "second", "third"];
let state, showing = 0;

// ---- The tables

function cellsOf(test) {
  const bytes = () => Uint8Array.from(atob(test.packed), (c) => c.charCodeAt(0));
  return (test.cells ??= new Response(new Blob([bytes()]).stream().pipeThrough(new DecompressionStream("gzip"))).json());
}

const keyOf = (test, sizes) => (test.symmetric ? [...sizes].sort((a, b) => a - b) : sizes).join(" ");

function ruleIn(cell, test, alpha) {
  const level = test.levels.findIndex(([value]) => value === alpha);
  const alternative = test.alternatives.findIndex(([name]) => name === state.alternative);
  return level < 0 ? undefined : cell?.rules[alternative * test.levels.length + level];
}

// ---- Reading what was typed

/** A decimal or a fraction as an exact [numerator, denominator], or null. */
function rational(text) {
  const written = text.trim().replace("−", "-");
  const fraction = /^([+-]?\d+) *\/ *(0*[1-9]\d*)$/.exec(written);
  if (fraction) return [BigInt(fraction[1]), BigInt(fraction[2])];
  const decimal = /^([+-]?)(\d*)[.,]?(\d*)$/.exec(written);
  // In 1,234 the comma could mark thousands or decimals.
  if (!decimal || !/\d/.test(written) || /^[+-]?[1-9]\d{0,2},\d{3}$/.test(written)) return null;
  return [BigInt(decimal[1] + "0" + decimal[2] + decimal[3]), 10n ** BigInt(decimal[3].length)];
}

const atMost = ([a, b], [c, d]) => a * d <= c * b;

function sizesOf(test) {
  const parts = test.sizes.length ? state.sizes : state.sizes.join(" ").split(/[\s,;]+/).filter(Boolean);
  const enough = test.sizes.length ? parts.length === test.sizes.length : parts.length > 1;
  return enough && parts.every((part, k) => /^\d{1,15}$/.test(part.trim()) && (Number(part) > 0 || k === test.counted)) ? parts.map(Number) : null;
}

// ---- The question, which lives in the form and in the URL's fragment

function stateFrom(fragment) {
  const given = new URLSearchParams(fragment);
  const test = tests.get(given.get("test")) ?? tests.get("mann-whitney");
  const decimal = (text) => (/^\d*\.?\d+$/.test(text ?? "") ? String(Number(text)) : null);
  const parameter = test.parameter && given.get(test.parameter.name);
  return {
    test: test.name,
    sizes: given.get("sizes")?.split(/[ ,]/) ?? test.example.map(String),
    parameter: test.parameter?.values.includes(parameter) ? parameter : decimal(parameter) ?? test.parameter?.usual ?? "",
    alpha: decimal(given.get("alpha")) ?? "0.05",
    alternative: (test.alternatives.find(([name]) => name === given.get("alternative")) ?? test.alternatives[0])[0],
    statistic: given.get("statistic") ?? "",
  };
}

function remember() {
  const { parameter } = tests.get(state.test);
  const fields = { test: state.test, sizes: state.sizes.join(" "), alpha: state.alpha, alternative: state.alternative };
  if (parameter) fields[parameter.name] = state.parameter;
  if (state.statistic) fields.statistic = state.statistic;
  history.replaceState(null, "", `#${new URLSearchParams(fields)}`);
}

function field(id, label, value) {
  $(id).parentElement.hidden = !label;
  if (label) $(id).previousElementSibling.textContent = label;
  if (value !== undefined) $(id).value = value;
}

function offer(id, choices, chosen) {
  const all = choices.some(([value]) => value === chosen) ? choices : [...choices, [chosen, chosen]];
  $(id).replaceChildren(...all.map(([value, text]) => new Option(text, value, false, value === chosen)));
}

function fillForm() {
  const test = tests.get(state.test), named = test.sizes.length > 0;
  $("test").value = test.name;
  $("definition").textContent = test.definition;
  SIZE_FIELDS.forEach((id, k) => field(id, test.labels[k], state.sizes[k] ?? ""));
  if (!named) field("first", "Group sizes", state.sizes.join(" "));
  $("first").inputMode = named ? "numeric" : "text";
  field("parameter", test.parameter?.name);
  offer("parameter", (test.parameter?.values ?? []).map((value) => [value, value]), state.parameter);
  offer("alpha", test.levels, state.alpha);
  const alone = test.alternatives.length === 1;
  offer("alternative", test.alternatives.map(([name, words]) => [name, alone ? words : `${name}: ${words}`]), state.alternative);
  $("statistic").value = state.statistic;
}

function readForm() {
  const count = tests.get(state.test).sizes.length;
  const typed = SIZE_FIELDS.map((id) => $(id).value.trim());
  state.sizes = count ? typed.slice(0, count) : typed[0].split(/[\s,;]+/);
  for (const id of ["parameter", "alpha", "alternative", "statistic"]) state[id] = $(id).value;
}

// ---- The answer

function decision(symbol, [lower, upper], [least, most]) {
  if (!state.statistic.trim()) return "";
  const value = rational(state.statistic), said = `${symbol} = ${state.statistic.trim()}`;
  if (!value) return "Type the statistic as 17, 5.78 or 7/10, with no separator for thousands.";
  const near = Number(value[0]) / Number(value[1]), slack = 0.005;  // A rounded extreme may lie just outside.
  if (near < least - slack || near > (most ?? Infinity) + slack) return `${said} is not possible at these sizes.`;
  const rejects = (lower && atMost(value, rational(lower))) || (upper && atMost(rational(upper), value));
  return `${said}: ${rejects ? "reject" : "do not reject"} the null hypothesis.`;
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
      const text = sides.map((side) => rule?.[Number(side > 0)] || DASH).join(", ");
      const marks = { "data-sizes": at.join(" "), "data-alpha": alpha, ...(here && { "aria-current": "true" }) };
      return rule ? element("td", text, marks) : element("td", "");
    });
    body.insertRow().append(element("th", row, { scope: "row" }), ...entries);
  }
  return table;
}

function answer(test, cells) {
  const sizes = sizesOf(test), symbol = (test.symbols[state.parameter] ?? Object.values(test.symbols)[0])[state.alternative];
  field("statistic", `Observed ${symbol} (optional)`);
  if (!sizes) return { rule: test.sizes.length ? "A size must be a whole number, 1 or more." : "Give two or more sizes, such as 5 5 4." };
  const option = test.parameter ? ` --${test.parameter.name} ${state.parameter}` : "";
  const named = test.sizes.length ? sizes.map((size, k) => `${test.sizes[k]} = ${size}`) : [`sizes ${sizes.join(", ")}`];
  if (test.parameter) named.push(`${test.parameter.name} = ${state.parameter}`);
  const [, words] = test.alternatives.find(([name]) => name === state.alternative);
  const context = `${test.title}, ${named.join(", ")}, α = ${state.alpha}. Alternative: ${words}.`;
  const cell = cells?.[keyOf(test, sizes)], rule = ruleIn(cell, test, state.alpha);
  if (!rule) {
    return {
      rule: "This case is not on this page. With critval installed, run:",
      command: `critval lookup ${test.name} ${sizes.join(" ")} --alpha ${state.alpha} --alternative ${state.alternative}${option}`,
      context: `${context} The page holds sizes up to ${test.largest}. The command’s limit is: ${test.limit}.`,
    };
  }
  const tails = test.sides[state.alternative].map((side) => `${symbol} ${side > 0 ? "≥" : "≤"} the ${side > 0 ? "upper" : "lower"} bound`);
  return {
    rule: rule[2], context, decision: decision(symbol, rule, cell.span), table: surroundingTable(test, cells, sizes),
    legend: `Reject when ${tails.join(" or ")}. A dash means that no value is extreme enough.`,
  };
}

async function show() {
  const test = tests.get(state.test), turn = ++showing;
  $("answer").ariaBusy = "true";
  const cells = await cellsOf(test);
  if (turn !== showing) return;
  const found = answer(test, cells[state.parameter]);
  for (const id of ["rule", "command", "decision", "context", "legend"]) {
    $(id).textContent = found[id] ?? "";
    $(id).hidden = !found[id];
  }
  $("around").replaceChildren(...(found.table ? [found.table] : []));
  $("around").hidden = !found.table;
  const here = document.querySelector("[aria-current]");
  if (here) $("around").scrollLeft = here.offsetLeft - ($("around").clientWidth - here.offsetWidth) / 2;
  $("files").hidden = !test.shipped;
  for (const kind of ["pdf", "parquet"]) $(kind).href = test.shipped ? `${test.name}.${kind}` : "critval-tables.pdf";
  $("answer").ariaBusy = "false";
}

function load(fragment) {
  state = stateFrom(fragment);
  fillForm();
  show();
}

$("question").addEventListener("submit", (event) => event.preventDefault());
$("question").addEventListener("input", (event) => {
  if (event.target.id === "test") {
    load({ test: $("test").value, alpha: state.alpha, alternative: state.alternative });
  } else {
    readForm();
    show();
  }
  remember();
});
$("around").addEventListener("click", ({ target }) => {
  if (!target.dataset.sizes) return;
  Object.assign(state, { sizes: target.dataset.sizes.split(" "), alpha: target.dataset.alpha });
  fillForm();
  show();
  remember();
});
addEventListener("hashchange", () => load(location.hash.slice(1)));
load(location.hash.slice(1));
