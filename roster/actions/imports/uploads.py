from datetime import timedelta

from django.db import transaction
from django.utils import timezone

from roster.actions.imports.meanings import NEW, OF_ONE_FILE
from roster.actions.imports.preview import Preview
from roster.actions.imports.rosters import HistoryPreview, RosterPreview
from roster.actions.imports.staff import StaffPreview
from roster.actions.imports.wishes import WishesPreview
from roster.base.refusal import Refusal
from roster.models.imports import Answer, ReadingSettings, Upload
from roster.models.rosters import Period
from roster.models.units import Unit
from roster.store.access import Access
from roster.store.locks import lock_unit, locked_period
from scheduler.formats.spreadsheets import folded
from scheduler.parts.fields import LONGEST_NAME
from scheduler.words import say

KEPT_FOR = timedelta(days=1)
MOST_KEPT = 5  # for each person

PREVIEWS: dict[str, type[Preview]] = {
    Upload.Kind.STAFF: StaffPreview,
    Upload.Kind.ROSTER: RosterPreview,
    Upload.Kind.HISTORY: HistoryPreview,
    Upload.Kind.WISHES: WishesPreview,
}


def preview_of(access: Access, upload: Upload) -> Preview:
    return PREVIEWS[upload.kind](access, upload)


@transaction.atomic
def keep_upload(*, access: Access, period: Period | None, kind: str, name: str, content: bytes) -> Upload:
    hers = Upload.objects.filter(user=access.user).order_by("-pk").values_list("pk", flat=True)
    Upload.objects.filter(pk__in=list(hers[MOST_KEPT - 1 :])).delete()
    return access.unit.uploads.create(period=period, user=access.user, kind=kind, name=name, content=content)


@transaction.atomic
def apply_import(*, access: Access, upload: Upload, fingerprint: str, beside_draft: bool) -> Preview:
    """`fingerprint` is that of the changes which she saw. With `beside_draft`, a roster is kept to compare."""
    lock_unit(access.unit)
    if upload.period:
        upload.period = locked_period(upload.period)
    preview = preview_of(access, upload)
    if preview.report.obstacles or preview.fingerprint != fingerprint:
        raise Refusal(say("Something changed while you were looking, so nothing was imported. Check this again."))

    if beside_draft and isinstance(preview, RosterPreview):
        preview.keep_to_compare()
    else:
        preview.apply()

    for subject, text, meaning in upload.answers:
        if subject not in OF_ONE_FILE and meaning != NEW and len(folded(text)) <= LONGEST_NAME:
            access.unit.aliases.update_or_create(subject=subject, text=folded(text), defaults={"meaning": meaning})
    upload.delete()
    return preview


def forget_old_uploads() -> None:
    Upload.objects.filter(created_at__lt=timezone.now() - KEPT_FOR).delete()


def answer_questions(*, upload: Upload, settings: ReadingSettings, answers: list[Answer]) -> None:
    """The answers replace her earlier ones."""
    Upload.objects.filter(pk=upload.pk).update(settings=settings, answers=answers)


def forget_answer(*, unit: Unit, alias_id: int) -> None:
    unit.aliases.filter(pk=alias_id).delete()
