"""With every text of ours in Cyrillic letters, no English is left on any page, in mail or in a file."""

import io
import re

import openpyxl
import pytest
from django.db import transaction
from django.test import Client
from pypdf import PdfReader

from harness.pseudo_language import LANGUAGE, pseudo
from roster.base.paths import ASSETS
from roster.base.scripts import texts_of_scripts
from roster.models.accounts import User
from roster.models.jobs import Job
from roster.models.mail import Letter
from roster.models.plans import SavedPlan
from roster.models.rules import Rule
from roster.models.scenarios import Scenario
from roster.models.units import Person, Unit
from roster.web.forms.rules import RULE_FORMS
from roster.worker.running import run_job
from scheduler.formats.json_files import WARD_FILE
from scheduler.presets import presets
from tests.roster.conftest import Import, command, edit, member, submit, url
from tests.roster.lived_in import HER, live_in, lived_in_ward
from tests.roster.pseudo import EnglishFinder, pseudo_language, script_words_in, texts_in  # noqa: F401
from tests.roster.web.test_access import ROUTES, address_of
from tests.wards import example_plan

pytestmark = pytest.mark.usefixtures("pseudo_language")

# A ward's own word would hide the same word of ours, so these are made Greek.
GREEK = {
    "Day": "Πρωί",
    "Evening": "Βράδυ",
    "Night": "Νύχτα",
    "Cover": "Κάλυψη",
    "Workload": "Φόρτος",
    "Wishes": "Ευχές",
}
TYPED = [
    *(
        "Test ward",
        HER,
        "Ana",
        "Bo",
        "Zozo",
        "zozo",
        "Pasted cells",
        "Zed",
        "Senior",
        "RN",
        "Half",
        "Course",
        "Daytime",
        "Triage",
        "D",
        "E",
        "N",
        "Q",
    ),
    *(
        f"{HER}'s limit",
        f"{HER}'s exams",
        f"{HER} keeps the keys.",
        f"Covers for {HER}",
        f"Ask {HER}",
        "Founders' day",
        "S-4711",
    ),
    *("I have custody that day", "Chemotherapy", "Get well", "No nights: migraines", "ours.xlsx", "ours.xl…", "here:1"),
    *("dialysis", "hospice", "Quill", "hr.invalid"),
]
NAMES_OF_THINGS = ["Wardroster", "Europe/Athens", "UTC", "Letter", "OFF1", "OFF2", "English (United Kingdom)"]
NAMES_OF_THINGS += ["WARDROSTER_WEBHOOK_HOSTS"]


def strings_in(value):
    if isinstance(value, dict):
        value = list(value.values())
    if isinstance(value, list):
        return [text for item in value for text in strings_in(item)]
    return [value] if isinstance(value, str) else []


@pytest.fixture
def site():
    text = WARD_FILE.format(lived_in_ward())
    for english, greek in GREEK.items():
        text = text.replace(f'"{english}"', f'"{greek}"')
    ward = WARD_FILE.parse(text, "ward").model_copy(update={"language": LANGUAGE})
    site = live_in(ward)
    for client in (site.her, site.ana, site.head, site.root):
        client.get("/")  # which shows what was said to them in English
    User.objects.update(language=LANGUAGE)
    Unit.objects.filter(scenario_of=site.period).update(name="Σενάριο")
    return site


@pytest.fixture
def english(site):
    people = [*Person.objects.values_list("name", flat=True), *User.objects.values_list("username", flat=True)]
    plan = example_plan()
    of_plan = [plan.name, plan.money, plan.money.capitalize(), *plan.notes.splitlines(), *(g.name for g in plan.goals)]
    of_plan += [name for role in plan.roles for name in (role.name, role.department)]
    citations = [rule.get("source", preset.source) for preset in presets().values() for rule in preset.rules]
    return EnglishFinder([*TYPED, *NAMES_OF_THINGS, *people, *of_plan, *citations])


def ids_of(site):
    unit = site.unit
    period = site.period
    return {
        "unit_id": unit.pk,
        "source_id": unit.pk,
        "period_id": period.pk,
        "number": 2,
        "account_id": site.her.user.pk,
        "rate_id": unit.rates.first().pk,
        "claim_id": period.claims.get().pk,
        "vacancy_id": period.vacancies.get().pk,
        "placement_id": period.placements.get().pk,
        "swap_id": period.swaps.get().pk,
        "job_id": period.jobs.last().pk,
        "proposal_id": period.proposals.first().pk,
        "member_id": site.member.pk,
        "rule_id": unit.rules.last().pk,
        "shift_id": unit.shifts.last().pk,
        "skill_id": unit.skills.first().pk,
        "contract_id": unit.contracts.get().pk,
        "holiday_id": unit.holidays.get().pk,
        "leave_id": site.member.leave.first().pk,
        "upload_id": unit.uploads.get().pk,
        "scenario_id": Scenario.objects.get().pk,
        "plan_id": SavedPlan.objects.get().pk,
        "group_id": unit.groups.last().pk,
        "token": Person.objects.get(pk=site.member.person_id).feed_token,
        "position_number": unit.positions.last().number,
        "combination_id": unit.combinations.get().pk,
        "key": "everyday",
        "chapter": "nurse",
        "file": "rules.png",
        "row": 0,
        "uidb64": "MQ",
        "kind": "run",
    }


def texts_of(response):
    kind = response.get("Content-Type", "")
    if "html" in kind:
        return texts_in(response.text)
    if "pdf" in kind:
        pages = PdfReader(io.BytesIO(response.content)).pages
        return [line for page in pages for line in page.extract_text().splitlines()]
    if "spreadsheet" in kind:
        book = openpyxl.load_workbook(io.BytesIO(response.content), data_only=True)
        cells = [cell for tab in book for row in tab.values for cell in row if isinstance(cell, str)]
        return [*book.sheetnames, *cells]
    if "calendar" in kind:
        return re.findall(r"^(?:SUMMARY|X-WR-CALNAME):(.*)", response.text, re.MULTILINE)
    if "json" in kind and "Content-Disposition" not in response:  # an answer to one of our scripts
        answer = {key: value for key, value in response.json().items() if key not in ("days", "note", "stamp")}
        return [text for html in strings_in(answer) for text in texts_in(html)]
    return []


def test_every_route_as_every_role(site, english):
    ids = ids_of(site)
    addresses = [
        address_of(name, ids) for name in ROUTES if name not in ("sign-out", "healthz", "manifest", "service-worker")
    ]
    addresses.append(f"{url('offer-shift', site.unit, site.period)}?date={site.period.dates[0]}")
    shift = f"?date={site.period.start}&shift={site.unit.shifts.get(code='D').pk}&member={site.member.pk}"
    addresses += [url(name, site.unit) + shift for name in ("unit-today", "census", "absent", "move", "call-off")]
    opened = set()
    for client in (Client(headers={"Accept-Language": LANGUAGE}), site.her, site.head, site.admin, site.root):
        for address in addresses:
            response = client.get(address, follow=True)
            english.check(address, texts_of(response))
            if response.status_code == 200 and not response.redirect_chain:
                opened.add(address)

    for address in addresses:  # for what a form says is wrong, and what an action says it did
        with transaction.atomic():
            english.check(f"POST {address}", texts_of(site.root.post(address, follow=True)))
            transaction.set_rollback(True)
    assert english.found == {}
    assert len(opened) > 0.7 * len(addresses)
    assert {url("wall-pdf", site.unit, site.period), url("workbook", site.unit, site.period)} <= opened


def test_the_rules_of_every_preset_and_the_form_of_every_kind(site, english):
    unit = site.unit
    for key in sorted(presets().keys() - {"everyday"}):
        with transaction.atomic():
            fields = {"preset": key, "anchor": site.period.start, "licensed": ["RN"], "everyday": key == "uk"}
            english.check(key, texts_of(submit(site.admin, url("add-preset", unit), **fields)))
            assert Rule.objects.filter(unit=unit).count() > 4, key
            for address in (site.period.get_absolute_url(), url("rule-log", unit)):
                english.check(f"{key} {address}", texts_of(site.admin.get(address)))
            transaction.set_rollback(True)
    for kind in RULE_FORMS:
        english.check(kind, texts_of(submit(site.admin, url("new-rule", unit, kind))))
    assert english.found == {}


def test_edits_searches_imports_and_mail(site, english, settings):
    settings.MAIL_IS_SET_UP = True
    unit, period, head = site.unit, site.period, site.head
    Letter.objects.all().delete()

    english.check("edit", texts_of(edit(head, period, "Ana", 0, shift="N")))
    english.check("undo", texts_of(command(head, period, action="undo")))
    english.check("stale", texts_of(edit(head, period, "Bo", 1, revision=0, shift="N")))
    english.check("scenario", texts_of(head.get(Scenario.objects.get().unit.get_absolute_url())))
    english.check(
        "absence",
        texts_of(submit(head, url("absence", unit, period), member=member(unit, "Ana").pk, first=period.dates[2])),
    )
    for route in ("start-repair", "hires", "ease"):
        english.check(route, texts_of(head.post(url(route, unit, period), follow=True)))
        job = Job.objects.last()
        run_job(job.pk)
        english.check(route, texts_of(head.get(head.get(url("job-progress", unit, period, job))["HX-Redirect"])))

    sheet = [["", *map(str, period.dates)], ["Ana", "Q", *"DDDDDD"], ["Zed", *"DDDDDDD"]]
    for kind in ("roster", "wishes"):
        english.check(kind, texts_of(Import(head, kind, period, sheet).response))

    head.post(url("invite", unit, member(unit, "Bo")))
    Client(headers={"Accept-Language": "en"}).post(url("forgotten-password"), {"name": "zquill"})
    letters = Letter.objects.all()
    english.check("mail", [text for letter in letters for text in (letter.subject, *letter.body.splitlines())])
    assert english.found == {}
    assert len(letters) >= 2


def test_a_page_brings_its_scripts_their_words(site):
    assert script_words_in(site.head.get("/").text) == {text: pseudo(text) for text in texts_of_scripts()}
    assert "Saving…" in texts_of_scripts()


def test_no_template_or_script_has_words_outside_a_translation():
    """The crawl cannot reach every branch."""
    english = EnglishFinder(["Wardroster"])
    tags = re.compile(r"\{% blocktranslate.*?endblocktranslate %\}|\{%.*?%\}|\{\{.*?\}\}|\{#.*?#\}", re.DOTALL)
    scripts = [*ASSETS.glob("static/js/**/*.js"), *ASSETS.glob("templates/**/*.js")]
    for path in set(ASSETS.glob("templates/**/*.*")).difference(scripts):
        english.check(path.name, texts_in(tags.sub(" ", path.read_text())))
    for path in scripts:
        source = re.sub(r'words\(\s*"[^"]*"|//.*|/\*.*', "", path.read_text())
        english.check(path.name, re.findall(r'["`]([A-Z][a-z]+[ .…][^"`]*)["`]', source))
    assert english.found == {}
