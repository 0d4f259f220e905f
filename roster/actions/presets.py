"""Adding a preset to a rule book, and taking or declining a newer edition of one."""

from collections.abc import Collection
from datetime import date

from django.db import transaction

from roster.actions.rules import add_all, replace_rules
from roster.base.refusal import Refusal
from roster.bridge.catalogue import Catalogue
from roster.models.units import Unit
from roster.reports.preset_offers import Offer, may_take
from roster.store.access import Access
from roster.store.locks import lock_unit
from scheduler import words
from scheduler.parts.staff import Who
from scheduler.presets import EVERYDAY, Preset
from scheduler.words import Words, say


@transaction.atomic
def apply_preset(*, access: Access, preset: Preset, anchor: date, lock: bool, licensed: Who) -> tuple[int, list[Words]]:
    """Returns how many rules were added, and a word on those that were not. `licensed` is whom a ratio counts."""
    lock_unit(access.unit)
    catalogue = Catalogue(access.unit)
    offer = Offer(preset, catalogue)
    if offer.is_update and access.unit.presets_seen.get(preset.key, 0) < preset.edition and offer.has_news:
        return 0, [
            say(
                "The unit has an earlier edition of {preset}. Its rule book shows what would change.",
                preset=preset,
            )
        ]

    fitted, left_out = preset.fitted(catalogue.shifts, catalogue.engine_contracts, anchor, licensed)
    notes: list[Words] = []
    if left_out and preset.key != EVERYDAY:  # which has a goal for every kind of shift, and few units have them all
        names = words.listed(words.quoted(words.from_data(name)) for name in left_out)
        notes.append(say("Left out, as the unit has no shift or contract that they are about: {names}.", names=names))

    sources = {rule.name.casefold(): rule.source for rule in catalogue.rules.values()}
    rules = []
    for rule in fitted:
        # A lock on a later goal would put all of the head nurse's own below it, even her desired cover.
        is_locked = lock and (rule.goal is None or rule.goal.priority == 1)
        name = access.unit.spell(words.from_data(rule.name))
        if rule.source and sources.get(name.casefold(), rule.source) != rule.source:
            name = f"{name} ({access.unit.spell(preset.in_words)})"  # another law's rule of that name may ask for less
        rules.append(rule.model_copy(update={"locked": is_locked, "name": name}))

    added, notes = add_all(access, rules, notes)
    if added == len(rules):
        _note_as_seen(access.unit, preset)
    return added, notes


@transaction.atomic
def answer_offer(*, access: Access, preset: Preset, seen: str, taken: Collection[str], licensed: Who) -> int:
    """Takes the preset's rules of those names, which may be none, and returns how many. `seen` is the fingerprint."""
    lock_unit(access.unit)
    catalogue = Catalogue(access.unit)
    if not may_take(access, preset, catalogue):
        raise Refusal(say("Only an admin can do that, since it bears on the union's rules."))

    offer = Offer(preset, catalogue)
    chosen = [each for each in offer.differences if each.new.name in taken]
    if chosen and offer.fingerprint != seen:
        raise Refusal(say("The rules changed while you were looking, so nothing was saved. Check this again."))
    pairs = []
    for each in chosen:
        is_ratio = preset.needs_licensed and each.new.is_cover
        rule = each.new.model_copy(update={"who": licensed}) if is_ratio else each.new
        name = each.row.name if each.row else access.unit.spell(each.title)
        pairs.append((each.row, rule.model_copy(update={"name": name})))
    replace_rules(access=access, pairs=pairs, detail=say("From the preset “{preset}”.", preset=preset))
    _note_as_seen(access.unit, preset)
    return len(chosen)


def _note_as_seen(unit: Unit, preset: Preset) -> None:
    unit.refresh_from_db(fields=["presets_seen"])
    unit.presets_seen[preset.key] = preset.edition
    unit.save(update_fields=["presets_seen"])
