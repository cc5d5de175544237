// The table browser. The address holds a coefficient's id, or a table as subject/transformation.basis.
"use strict";

const PAGE = 50;
const $ = (id) => document.getElementById(id);
const loaded = new Map();
let edition;
let page = 0;
let chosen = "";

function start(index) {
  edition = index;
  fill("subject", [...new Set(edition.tables.map((table) => table.subject))]);
  $("filters").addEventListener("submit", (event) => event.preventDefault());
  $("filters").addEventListener("input", ({ target }) => {
    [page, chosen] = [0, ""];
    if (target.id === "subject") listTables();
    if (target.id !== "subject" && target.id !== "table") return draw();
    const { subject, transformation, basis } = current();
    location.hash = `${subject}/${transformation}.${basis}`;
  });
  for (const [id, step] of [["previous", -1], ["next", 1]]) {
    $(id).addEventListener("click", () => {
      page += step;
      draw();
      $("status").scrollIntoView();
    });
  }
  addEventListener("hashchange", follow);
  follow();
}

function fill(id, labels, values = labels) {
  $(id).replaceChildren(...labels.map((label, i) => new Option(label, values[i])));
}

const current = () => edition.tables[$("table").value];

function listTables() {
  const own = edition.tables.filter((table) => table.subject === $("subject").value);
  const labels = own.map((table) => `${table.transformation.replace("_", " ")} (${table.basis})`);
  fill("table", labels, own.map((table) => edition.tables.indexOf(table)));
}

function follow() {
  const address = location.hash.slice(1);
  const [subject, name = "", output] = address.split("/");
  const [transformation, named] = name.split(".");
  const basis = named ?? (output === output?.toUpperCase() ? "complex" : "real");
  const found = edition.tables.findIndex(
    (table) => table.subject === subject && table.transformation === transformation && table.basis === basis,
  );
  const number = Math.max(found, 0);
  [page, chosen] = [0, output || found < 0 ? address : ""];
  $("subject").value = edition.tables[number].subject;
  listTables();
  $("table").value = number;
  if (loaded.has(number)) return show();
  $("status").textContent = "Loading…";
  const script = Object.assign(document.createElement("script"), { src: `data/${number}.js` });
  script.onerror = () => ($("status").textContent = `The file data/${number}.js is missing from this site.`);
  document.head.append(script);
}

function receiveRows(number, rows) {
  const { subject, transformation } = edition.tables[number];
  const parsed = rows.map(([end, monomial, python, latex]) => {
    const id = `${subject}/${transformation}/${end}`;
    const order = end.slice(2).split(".").reduce((sum, exponent) => sum + Number(exponent), 0);
    return { id, output: end[0], order, monomial, python, latex, erratum: edition.errata[id] };
  });
  loaded.set(number, parsed);
  if (number === Number($("table").value)) show();
}

const allRows = () => loaded.get(Number($("table").value)) ?? [];

function show() {
  for (const key of ["output", "order"]) fill(key, ["all", ...new Set(allRows().map((row) => row[key]))]);
  $("csv").href = `tables/${current().name}.csv`;
  $("tex").href = `tables/${current().name}.tex`;
  if (chosen) {
    $("search").value = "";
    $("kind").value = "nonzero";
    page = Math.max(0, Math.floor(filtered().findIndex((row) => row.id === chosen) / PAGE));
  }
  draw();
  document.querySelector(".chosen")?.scrollIntoView({ block: "nearest" });
}

function filtered() {
  const [output, order, kind, search] = ["output", "order", "kind", "search"].map((id) => $(id).value.trim());
  return allRows().filter(
    (row) =>
      ["all", row.output].includes(output) &&
      ["all", String(row.order)].includes(order) &&
      (kind === "all" || row.erratum || row.id === chosen || (kind === "nonzero" && row.python !== "0")) &&
      [row.id, row.monomial, row.python].some((text) => text.includes(search)),
  );
}

function draw() {
  const rows = filtered();
  const pages = Math.max(1, Math.ceil(rows.length / PAGE));
  const unknown = chosen && !rows.some((row) => row.id === chosen) ? `This edition has no ${chosen}. ` : "";
  $("rows").replaceChildren(...rows.slice(page * PAGE, (page + 1) * PAGE).map(drawRow));
  $("status").textContent = `${unknown}${rows.length} of ${allRows().length} coefficients to order ${current().order}.`;
  $("page").textContent = `page ${page + 1} of ${pages}`;
  $("previous").disabled = page === 0;
  $("next").disabled = page === pages - 1;
}

function drawRow(row) {
  const node = $("row").content.firstElementChild.cloneNode(true);
  const part = (name) => node.querySelector(`.${name}`);
  node.classList.toggle("chosen", row.id === chosen);
  node.classList.toggle("erratum", Boolean(row.erratum));
  part("monomial").append(...typesetMonomial(row.monomial), " in ", ...typeset(`${row.output}'`));
  part("value").append(...typeset(row.latex));
  Object.assign(part("permalink"), { href: `#${row.id}`, textContent: row.id });
  if (row.erratum) {
    const { source, printed, cause } = row.erratum;
    part("remark").textContent = `† Erratum: ${source} prints ${printed}. ${cause}`;
  }
  const [beforeKey, beforeNote, rest] = edition.bibtex;
  const bibtex = beforeKey + row.id + beforeNote + row.id.replaceAll("_", "\\_") + rest;
  const texts = { ...row, citation: `${edition.reference}, coefficient ${row.id}.\n\n${bibtex}` };
  for (const button of node.querySelectorAll("button")) {
    button.addEventListener("click", () => copy(texts[button.dataset.copy], button));
  }
  return node;
}

async function copy(text, button) {
  try {
    await navigator.clipboard.writeText(text);
    button.dataset.label ??= button.textContent;
    button.textContent = "copied";
    setTimeout(() => (button.textContent = button.dataset.label), 1200);
  } catch {
    prompt("Copy this text:", text);
  }
}
