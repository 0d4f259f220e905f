import pytest
from django.test import Client

from roster.actions.tokens import make_token, service_named
from roster.models.units import Membership


class Api:
    """A program with a token."""

    def __init__(self, user, **limits):
        self.user = user
        self.token = make_token(user=None, owner=user, **limits)
        self.client = Client(headers={"Authorization": f"Bearer {self.token}"})

    def get(self, path, headers=None, **query):
        return self.client.get(f"/api/v1/{path}", query, headers=headers)

    def put(self, path, headers=None, **body):
        return self.client.put(f"/api/v1/{path}", body, "application/json", headers=headers)

    def post(self, path, headers=None, **body):
        return self.client.post(f"/api/v1/{path}", body, "application/json", headers=headers)

    def items(self, path, **query):
        response = self.get(path, **query)
        assert response.status_code == 200, response.text
        return response.json()["items"]


def service(name="personnel", **limits):
    return Api(service_named(user=None, username=name), **limits)


@pytest.fixture
def api():
    return service()


def fault(response):
    error = response.json()["error"]
    assert set(error) == {"code", "message", "field"}
    return response.status_code, error["code"], error["field"]


def numbered(unit):
    """Gives everyone her name as her staff number."""
    for member in unit.memberships.select_related("person"):
        Membership.objects.filter(pk=member.pk).update(staff_number=member.person.name)
    return f"units/{unit.pk}"
