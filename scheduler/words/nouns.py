"""What is counted in more than one place."""

from scheduler.words.phrases import Noun
from scheduler.words.texts import say, say_as, say_n

DAYS = Noun(say_n("{count} day", "{count} days"), say("days"))
DAYS_OFF = Noun(say_n("{count} day off", "{count} days off"), say("days off"))
HOURS = Noun(say_n("{count} hour", "{count} hours"), say("hours"))
NURSES = Noun(say_n("{count} nurse", "{count} nurses"), say_as("as they are counted", "nurses"))
PEOPLE = Noun(say_n("{count} person", "{count} people"), say("people"))
PLACES = Noun(say_n("{count} place", "{count} places"), say("places"))
SHIFTS = Noun(say_n("{count} shift", "{count} shifts"), say("shifts"))
TIMES = Noun(say_n("{count} time", "{count} times"), say_as("how often", "times"))
WEEKENDS = Noun(say_n("{count} weekend", "{count} weekends"), say("weekends"))
