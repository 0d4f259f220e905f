"""Gathers the models for Django. Each is defined beside the code that uses it."""

from roster.accounts import models as accounts
from roster.imports import models as imports
from roster.jobs import models as jobs
from roster.leave import models as leave
from roster.ledger import models as ledger
from roster.mail import models as mail
from roster.notices import models as notices
from roster.plans import models as plans
from roster.publishing import models as publishing
from roster.rosters import models as rosters
from roster.rules import models as rules
from roster.scenarios import models as scenarios
from roster.staff import models as staff
from roster.status import models as status
from roster.swaps import models as swaps
from roster.units import models as units
from roster.wishes import models as wishes

__all__ = [
    "accounts",
    "imports",
    "jobs",
    "leave",
    "ledger",
    "mail",
    "notices",
    "plans",
    "publishing",
    "rosters",
    "rules",
    "scenarios",
    "staff",
    "status",
    "swaps",
    "units",
    "wishes",
]
