"""How planned hours are split for payroll. No roster depends on it."""

from datetime import time
from typing import Literal, Self

from pydantic import Field, StrictBool, model_validator

from scheduler.parts.fields import Clock, Date, Fault, Part, Positive
from scheduler.words import say

PAY_PERIOD_DAYS = {"two_weeks": 14, "four_weeks": 28}


class PayRules(Part):
    period: Literal["roster", "week", "two_weeks", "four_weeks", "month"] = "roster"
    anchor: Date | None = Field(None, description="The first day of any one pay period of two or four weeks.")
    overtime_past_contract: StrictBool = True
    overtime_past_day: Positive | None = Field(None, description="Hours, as are the next two.")
    overtime_past_week: Positive | None = None
    overtime_past_period: Positive | None = None
    by_clock: StrictBool = Field(
        False, description="Count the hours that fall in a night, weekend or holiday, and not whole shifts."
    )
    night_starts: Clock = time(22)
    night_ends: Clock = time(6)

    @model_validator(mode="after")
    def _is_anchored(self) -> Self:
        if self.anchor is None and self.period in PAY_PERIOD_DAYS:
            raise Fault("anchor", say("such a pay period needs the date on which one starts"))
        return self
