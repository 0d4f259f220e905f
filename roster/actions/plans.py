from django.db import transaction
from django.db.models import F

from roster.base.refusal import Refusal
from roster.bridge.catalogue import distinct_names
from roster.models.plans import SavedPlan
from scheduler.staffing.plan import Plan
from scheduler.words import say


def create_plan(*, plan: Plan) -> SavedPlan:
    """A name that is taken gets a number."""
    name = distinct_names([*map(str, SavedPlan.objects.all()), plan.name])[-1]
    return SavedPlan.objects.create(data=plan.model_copy(update={"name": name}))


@transaction.atomic
def save_plan(*, saved: SavedPlan, revision: int, plan: Plan) -> None:
    """`revision` is the one that her form was filled from."""
    if plan != saved.plan and not SavedPlan.objects.filter(pk=saved.pk, revision=revision).update(
        data=plan, revision=F("revision") + 1
    ):
        raise Refusal(
            say("Someone changed this plan while you were typing, so nothing was saved. Open it in another tab.")
        )


def delete_plan(*, saved: SavedPlan) -> None:
    """Cover that was made from it stays."""
    saved.delete()
