"""Adding a preset to a rule book, and taking or declining a newer edition of one."""

from collections.abc import Collection
from datetime import date

from django.db import transaction

from roster.refusal import Refusal
from roster.rules.actions import add_all, replace_rules
from roster.rules.offers import Offer, may_take
from roster.units.access import Access
from roster.units.actions import lock_unit
from roster.units.models import Unit
from roster.wards.catalogue import Catalogue
from scheduler import words
from scheduler.presets import EVERYDAY, Preset
from scheduler.presets.licensed import likely_licensed, with_any_of


@transaction.atomic
def apply_preset(
    *, access: Access, preset: Preset, anchor: date, lock: bool, licensed: Collection[str] = ()
) -> tuple[int, list[str]]:
    """Returns how many rules were added, and a word on each that was not. `licensed` are the skills of a ratio."""
    lock_unit(access.unit)
    catalogue = Catalogue(access.unit)
    skills = catalogue.engine_skills
    who = with_any_of(licensed, skills) if licensed else likely_licensed(skills)
    rules, left_out = preset.fitted(catalogue.shifts, catalogue.engine_contracts, anchor, who)

    notes = []
    if left_out and preset.key != EVERYDAY:  # which has a goal for every kind of shift, and few units have them all
        names = words.listed(f"“{name}”" for name in left_out)
        notes.append(f"Left out, as the unit has no shift or contract that they are about: {names}.")
    added, notes = add_all(access, [rule.model_copy(update={"locked": lock}) for rule in rules], notes)
    if added == len(rules):
        _note_as_seen(access.unit, preset)
    return added, notes


@transaction.atomic
def answer_offer(*, access: Access, preset: Preset, seen: str, taken: Collection[str]) -> int:
    """Takes the preset's rules of those names, which may be none, and returns how many. `seen` is the fingerprint."""
    lock_unit(access.unit)
    catalogue = Catalogue(access.unit)
    if not may_take(access, preset, catalogue):
        raise Refusal("Only an admin can do that, since it bears on the union's rules.")

    offer = Offer(preset, catalogue)
    chosen = [each for each in offer.differences if each.new.name in taken]
    if chosen and offer.fingerprint != seen:
        raise Refusal("The rules changed while you were looking, so nothing was saved. Check this again.")
    pairs = [(each.row, each.new) for each in chosen]
    replace_rules(access=access, pairs=pairs, detail=f"From the preset “{preset.name}”.")
    _note_as_seen(access.unit, preset)
    return len(chosen)


def _note_as_seen(unit: Unit, preset: Preset) -> None:
    unit.refresh_from_db(fields=["presets_seen"])
    unit.presets_seen[preset.key] = preset.edition
    unit.save(update_fields=["presets_seen"])
