// ---- The form, the address and the screen.

const $ = (id) => document.getElementById(id);
const form = $("question"), tests = new Map(JSON.parse($("tests").textContent).map((test) => [test.name, test]));
const SIZE_FIELDS = ["first", "second", "third"], PLAIN_FIELDS = ["statistic", "x", "y", "mu", "commas"];
const TEXTS = ["context", "prompt", "problem", "p", "method", "decision", "rule", "caption", "advice", "command", "heading", "legend"];
const MOST_IN_ADDRESS = 2000, PAUSE = 250;
let state, spearmanCounts, shown = {}, showing = 0;

const usesData = () => state.from === "data" && COMPUTED.has(state.test);

function stateFrom(fragment) {
  const given = new URLSearchParams(fragment);
  const test = tests.get(given.get("test")) ?? tests.get("mann-whitney");
  const number = (text) => (/^\d{0,9}\.?\d{1,20}$/.test(text ?? "") ? text.replace(/^\./, "0.").replace(/(\.\d+?)0+$/, "$1") : null);
  const parameter = test.parameter && given.get(test.parameter.name), alpha = number(given.get("alpha"));
  return {
    ...Object.fromEntries(PLAIN_FIELDS.map((id) => [id, given.get(id) ?? ""])),
    test: test.name,
    from: given.get("from") ?? (given.has("x") ? "data" : "sizes"),
    sizes: given.get("sizes")?.split(/[ ,]/) ?? test.example.map(String),
    parameter: test.parameter?.values.includes(parameter) ? parameter : number(parameter) ?? test.parameter?.usual ?? "",
    alpha: alpha > 0 && alpha < 1 ? alpha : "0.05",
    alternative: (test.alternatives.find(([name]) => name === given.get("alternative")) ?? test.alternatives[0])[0],
  };
}

/** The query as a fragment, and whether the data had to be left out of it. */
function address() {
  const { parameter } = tests.get(state.test), fields = { test: state.test, alpha: state.alpha, alternative: state.alternative };
  if (parameter) fields[parameter.name] = state.parameter;
  for (const id of usesData() ? ["from", "mu", "commas", "x", "y"] : ["statistic"]) if (state[id]) fields[id] = state[id];
  if (!usesData()) fields.sizes = state.sizes.join(" ");
  const query = new URLSearchParams(fields), isLong = String(query).length > MOST_IN_ADDRESS;
  if (isLong) for (const id of ["x", "y"]) query.delete(id);
  return { fragment: `#${query}`, isLong };
}

/** Show text, without breaking a line inside “U ≤ 17” or inside a word of a command. */
function write(id, text) {
  const parts = id === "command" ? text.split(/(\S+)/) : text.split(/(\S+(?: [=≈≤≥] \S+)+)/);
  const unbroken = (part) => element("span", id === "rule" ? part.replaceAll(" -", " −") : part, { class: "unbroken" });
  $(id).replaceChildren(...parts.map((part, k) => (k % 2 ? unbroken(part) : part)));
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

function alternativeChoice(test, [name, words]) {
  const label = element("label", "", { class: "choice" }), text = element("span", ""), tails = tailsOf(test, name);
  text.append(...(tails ? [element("b", `${tails[0].toUpperCase()}${tails.slice(1)}: `)] : []), words);
  label.append(element("input", "", { type: "radio", name: "alternative", value: name, ...(name === state.alternative && { checked: "" }) }), text);
  return label;
}

function fillForm() {
  const test = tests.get(state.test), named = test.sizes.length > 0, layout = COMPUTED.get(test.name)?.layout;
  $("test").value = test.name;
  $("test").classList.toggle("long", test.title.length > 30);
  for (const id of ["use", "definition", "source"]) write(id, test[id]);
  $("from").hidden = !layout;
  form.elements.from.value = usesData() ? "data" : "sizes";
  SIZE_FIELDS.forEach((id, k) => field(id, test.labels[k], state.sizes[k] ?? ""));
  if (!named) field("first", "Group sizes", state.sizes.join(" "));
  $("first").inputMode = named ? "numeric" : "text";
  field("parameter", test.parameter?.name);
  offer("parameter", (test.parameter?.values ?? []).map((value) => [value, value]), state.parameter);
  offer("alpha", test.levels, state.alpha);
  $("alternatives").replaceChildren(...test.alternatives.map((alternative) => alternativeChoice(test, alternative)));
  for (const id of PLAIN_FIELDS) $(id).value = state[id];
  if ($("commas").selectedIndex < 0) $("commas").value = state.commas = "";
  ["x", "y"].forEach((id, k) => field(id, layout?.boxes[k]));
  field("mu", layout?.centred && "Hypothesised median");
  $("hint").textContent = layout?.hint ?? "";
}

function readForm() {
  const count = tests.get(state.test).sizes.length, typed = SIZE_FIELDS.map((id) => $(id).value.trim());
  state.sizes = count ? typed.slice(0, count) : typed[0].split(/[\s,;]+/);
  for (const name of ["from", "parameter", "alpha", "alternative", ...PLAIN_FIELDS]) state[name] = form.elements[name].value;
}

/** The parts that depend on the width of the screen. */
function draw() {
  $("figure").hidden = !shown.drawing;
  $("picture").replaceChildren(...(shown.drawing ? [picture(shown.drawing, $("picture").clientWidth || 600)] : []));
  $("table").hidden = !shown.table;
  $("around").replaceChildren(...(shown.table ? [shown.table.cloneNode(true)] : []));
  fitTable($("around"));
}

/** Answer the present question and put it in the address, after a pause in which more may be typed. */
async function show({ pause = 0, remember = true } = {}) {
  const test = tests.get(state.test), turn = ++showing;
  $("answer").setAttribute("aria-busy", "true");
  $("by-data").hidden = !usesData();
  $("by-sizes").hidden = usesData();
  field("statistic", `Observed ${symbolOf(test)}, if you have it`);
  const cells = await cellsOf(test);
  spearmanCounts ??= await unpacked(JSON.parse($("spearman").textContent).packed);
  if (pause) await new Promise((resume) => setTimeout(resume, pause));
  if (turn !== showing) return;
  if (remember) history.replaceState(null, "", address().fragment);
  shown = answerFor(test, cells[state.parameter]);
  for (const id of TEXTS) {
    write(id, shown[id] ?? "");
    $(id).hidden = !shown[id];
  }
  const notes = [...(shown.notes ?? []), ...(usesData() && address().isLong ? ["The data are too long to be kept in the page’s address."] : [])];
  $("notes").replaceChildren(...notes.map((note) => element("li", note)));
  $("rule").classList.toggle("leading", !shown.decision && !shown.approximate);
  $("method").classList.toggle("approximate", Boolean(shown.method?.startsWith("Large")));
  $("save-data").hidden = !shown.file;
  draw();
  $("answer").setAttribute("aria-busy", "false");
}

function load() {
  state = stateFrom(location.hash.slice(1));
  fillForm();
  show({ remember: false });
}

function change(fields) {
  Object.assign(state, fields);
  fillForm();
  show();
}

form.addEventListener("submit", (event) => event.preventDefault());
form.addEventListener("input", ({ target }) => {
  if (target.id === "test") {
    const { from, alpha, alternative, x, y, mu, commas } = state;
    change(stateFrom({ test: target.value, from, alpha, alternative, x, y, mu, commas }));
  } else {
    readForm();
    show({ pause: target.matches("textarea") ? PAUSE : 0 });
  }
});
$("example").addEventListener("click", () => {
  const [x, y] = COMPUTED.get(state.test).example, isOwn = [...COMPUTED.values()].every(({ example }) => example[0] !== state.x || example[1] !== state.y);
  if (isOwn && (state.x + state.y).trim() && !confirm("Replace your data with the example?")) return;
  change({ x, y, mu: "", commas: "" });
});
$("around").addEventListener("click", ({ target }) => {
  if (target.dataset.sizes) change({ sizes: target.dataset.sizes.split(" "), alpha: target.dataset.alpha });
});
$("save-table").addEventListener("click", async () => {
  const test = tests.get(state.test);
  saveCsv(`${test.name}.csv`, tableRows(test, await cellsOf(test)));
});
$("save-data").addEventListener("click", () => saveCsv("data.csv", shown.file));
addEventListener("resize", draw);
addEventListener("hashchange", load);
load();
