"""What a sheet can leave open, beside the meaning of a text. Its owner answers each with yes or no."""

from enum import StrEnum

from scheduler.words import say

YES = "yes"
NO = "no"


class Guess(StrEnum):
    BLANK_NAME = "blank name"
    BLANK_DATE = "blank date"
    BLANK_SHIFT = "blank shift"
    CALLED_OFF = "called off"
    OTHER_MONTH = "other month"
    REMARKS = "remarks"
    STRAY_DATES = "stray dates"
    SHORT_ROW = "short row"
    LEAVE_ENDS = "leave ends"
    STUDY_DAYS_END = "study days end"


GUESSES = {
    Guess.BLANK_NAME: say("Is a shift with no name that of the person above it? If not, it is unfilled."),
    Guess.BLANK_DATE: say("Is a blank date the one above it?"),
    Guess.BLANK_SHIFT: say("Is a blank shift the one above it? If not, it is a day off."),
    Guess.CALLED_OFF: say("Are the rows that say “cancelled”, or the like, to be left out?"),
    Guess.OTHER_MONTH: say("Are the days this period's, whatever the title says?"),
    Guess.REMARKS: say("Do the shifts stand as written, whatever the remarks say of absence?"),
    Guess.STRAY_DATES: say("Are the dates that lie far from the others right, and so outside this period?"),
    Guess.SHORT_ROW: say("Is the last row complete, with days off at its end?"),
    Guess.LEAVE_ENDS: say("Is leave cancelled on the days where the sheet has none?"),
    Guess.STUDY_DAYS_END: say("Are study days removed where the sheet has none?"),
}
