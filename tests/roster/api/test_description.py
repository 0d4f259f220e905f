"""The API against its own description: seeded requests of every shape, valid or not."""

import json

import pytest
import requests
import schemathesis
from django.db import transaction
from hypothesis import HealthCheck, Phase, given, settings
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import response_schema_conformance, status_code_conformance

from roster.base import rate_limits
from tests.roster.api.conftest import numbered
from tests.roster.api.test_access import ROUTES
from tests.roster.lived_in import live_in

EXAMPLES = 15


@pytest.fixture
def ids():
    site = live_in()
    numbered(site.unit)
    return {
        "unit_id": site.unit.pk,
        "period_id": site.period.pk,
        "leave_id": site.member.leave.first().pk,
        "sign_off_id": site.unit.sign_offs.get().pk,
        "job_id": site.period.jobs.get().pk,
    }


def test_nothing_causes_a_fault_and_every_answer_is_as_described(api, client, ids, monkeypatch):
    monkeypatch.setitem(rate_limits.RATES, "requests", 10**6)
    description = schemathesis.openapi.from_dict(client.get("/api/v1/openapi.json").json())
    description.validate()
    operations = [each.ok() for each in description.get_all_operations()]
    answered = set()

    def send(case):
        case.path_parameters = {name: ids.get(name, value) for name, value in (case.path_parameters or {}).items()}
        request = case.as_transport_kwargs(base_url="http://testserver")
        with transaction.atomic():
            response = api.client.generic(
                case.method,
                case.formatted_path,
                json.dumps(request["json"]) if "json" in request else request.get("data") or "",
                "application/json",
                query_params={name: str(value) for name, value in request["params"].items()},
            )
            transaction.set_rollback(True)
        sent = requests.Request(**request).prepare()
        answer = schemathesis.Response(
            response.status_code, {name: [value] for name, value in response.items()}, response.content, sent, 0, True
        )
        case.validate_response(
            answer, checks=[not_a_server_error, status_code_conformance, response_schema_conformance]
        )
        if response.status_code < 300:
            answered.add(case.operation.label)

    seeded = settings(
        max_examples=EXAMPLES,
        derandomize=True,
        database=None,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    for operation in operations:
        for mode in GenerationMode:
            seeded(given(operation.as_strategy(generation_mode=mode))(send))()
    assert len(operations) == len(ROUTES) - 1
    assert len(answered) > 0.7 * len(operations)
