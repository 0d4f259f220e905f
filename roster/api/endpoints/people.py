from datetime import date
from typing import Annotated, Any

from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.http import Http404, HttpRequest, HttpResponse
from django.utils.http import quote_etag
from ninja import Path, Query, Router, Status
from pydantic import AfterValidator, BaseModel, Field, StrictBool

from roster.actions.personnel import take_from_feed
from roster.api.access import Id, authorise
from roster.api.serving import check_revision
from roster.api.shapes import IF_MATCH, Page, Paging, Sent
from roster.base.one_time import hashed
from roster.bridge.catalogue import Catalogue
from roster.models.units import Membership, Role, Unit, is_phone
from roster.store.capabilities import Can
from roster.store.locks import lock_unit
from scheduler.parts.fields import Date, Label, Name

ROLES = {Role.NURSE: "nurse", Role.HEAD: "head_nurse", Role.ADMIN: "admin"}
WHEN = {"holds_from", "is_correction", "reason"}
MOST_SKILLS = 200

router = Router()


def _address(text: str) -> str:
    try:
        if text:
            validate_email(text)
    except ValidationError:
        raise ValueError("is not an e-mail address") from None
    return text


def _phone(text: str) -> str:
    if text and not is_phone(text):
        raise ValueError("is not one number in digits, such as +44 7700 900123")
    return text


class Terms(BaseModel):
    contract: str | None
    skills: list[str]
    rostered: bool
    counts_toward_cover: bool


class ComingTerms(Terms):
    holds_from: date


class Person(Terms):
    """With today's terms."""

    id: int = Field(description="Of this person in this unit.")
    person_id: int = Field(description="The same in all of their units.")
    staff_number: str
    name: str
    email: str
    phone: str
    role: str = Field(description="nurse, head_nurse or admin")
    starts: date | None
    ends: date | None
    is_bank: bool
    is_agency: bool
    has_account: bool
    skills_valid_until: dict[str, date]
    coming: list[ComingTerms]


class PersonSent(Sent):
    """What is left out stays as it is. A new person needs a name."""

    name: Name = Field(default_factory=str)
    email: Annotated[str, Field(max_length=254), AfterValidator(_address)] = Field(
        default_factory=str, description="It is passed over once they have an account, since it is then theirs."
    )
    phone: Annotated[str, AfterValidator(_phone)] = Field(default_factory=str)
    starts: Date | None = Field(None, description="After their last day, it is the day on which they come back.")
    ends: Date | None = None
    is_bank: StrictBool = Field(default_factory=bool)
    skills_valid_until: dict[Name, Date] = Field(default_factory=dict, max_length=MOST_SKILLS)

    contract: Name | None = None
    skills: list[Name] = Field(default_factory=list, max_length=MOST_SKILLS)
    rostered: StrictBool = Field(default_factory=bool)
    counts_toward_cover: StrictBool = Field(default_factory=bool)
    holds_from: Date | None = Field(
        None, description="Of the four before this. Without it, they hold from after all that is published."
    )
    is_correction: StrictBool = Field(False, description="It lets `holds_from` be a day that has passed.")
    reason: Label = Field("", description="For the audit trail.")


def _terms(member: Membership, day: date, catalogue: Catalogue) -> dict[str, Any]:
    her = member.on(day)
    return {
        "contract": catalogue.every_contract[her.contract_id].name if her.contract_id else None,
        "skills": [catalogue.every_skill[pk].name for pk in her.skill_ids if pk in catalogue.every_skill],
        "rostered": her.rostered,
        "counts_toward_cover": her.counts_toward_cover,
    }


def _shown(member: Membership, catalogue: Catalogue) -> Person:
    today = catalogue.unit.today()
    person = member.person
    skills = catalogue.every_skill
    later = [day for day in member.days_of_change if day > today]
    return Person(
        id=member.pk,
        person_id=person.pk,
        staff_number=member.staff_number,
        name=person.name,
        email=person.email,
        phone=person.phone,
        role=ROLES[Role(member.role)],
        starts=member.starts,
        ends=member.ends,
        is_bank=member.is_bank,
        is_agency=member.is_agency,
        has_account=person.user_id is not None,
        skills_valid_until={skills[pk].name: last for pk, last in member.expiries.items() if pk in skills},
        coming=[ComingTerms(holds_from=day, **_terms(member, day, catalogue)) for day in later],
        **_terms(member, today, catalogue),
    )


def _numbered(unit: Unit, number: str) -> Person | None:
    catalogue = Catalogue(unit)
    member = next((each for each in catalogue.members.values() if each.staff_number == number), None)
    return _shown(member, catalogue) if member else None


def _etag(person: Person) -> str:
    return quote_etag(hashed(person.model_dump_json())[:32])


@router.get("/units/{int:unit_id}/people", response=Page[Person])
def list_people(request: HttpRequest, unit_id: Id, paging: Query[Paging]) -> Any:
    """With those who have left."""
    unit = authorise(request, unit_id, Can.CHANGE_STAFF).unit
    catalogue = Catalogue(unit)
    return paging.of_rows(unit.memberships.all(), lambda member: _shown(catalogue.members[member.pk], catalogue))


@router.get("/units/{int:unit_id}/people/{path:staff_number}", response=Person)
def read_person(request: HttpRequest, response: HttpResponse, unit_id: Id, staff_number: Path[Name]) -> Person:
    if (person := _numbered(authorise(request, unit_id, Can.CHANGE_STAFF).unit, staff_number)) is None:
        raise Http404
    response["ETag"] = _etag(person)
    return person


@router.put(
    "/units/{int:unit_id}/people/{path:staff_number}", response={200: Person, 201: Person}, openapi_extra=IF_MATCH
)
def put_person(
    request: HttpRequest, response: HttpResponse, unit_id: Id, staff_number: Path[Name], sent: PersonSent
) -> Status:
    """Adds someone, or changes them. Sending the same again changes nothing."""
    access = authorise(request, unit_id, Can.CHANGE_STAFF)
    lock_unit(access.unit)
    before = _numbered(access.unit, staff_number)
    check_revision(request, _etag(before) if before else None)

    facts = {name: getattr(sent, name) for name in sent.model_fields_set - WHEN}
    if sent.starts is None:
        facts.pop("starts", None)  # the site gives a newcomer one, which null must not take away
    take_from_feed(access=access, number=staff_number, facts=facts, **{name: getattr(sent, name) for name in WHEN})

    after = _numbered(access.unit, staff_number)
    assert after
    response["ETag"] = _etag(after)
    return Status(200 if before else 201, after)
