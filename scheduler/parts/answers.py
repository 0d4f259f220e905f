"""What some text means in a ward's spreadsheets."""

from typing import Literal

from pydantic import Field

from scheduler.parts.fields import Name, Part

# With their spaces, no shift's code can be the same as these.
STUDY = "study day"
LEFT_OUT = "left out"


class Answer(Part):
    """What some text means in the ward's spreadsheets. Letter case and spacing do not count."""

    subject: Literal["code", "name", "column", "wish", "skill", "contract", "full time"] = "code"
    text: Name
    meaning: Name = Field(
        description="For a code: a shift's code, 'off', 'leave', 'study day' or 'left out'. For a name: a nurse, or"
        " 'left out'. For the others, what the site's preview offers."
    )
