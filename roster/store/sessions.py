"""The session engine. It reads a session with its account, and with what the site asks of managers."""

from datetime import datetime
from typing import Any, NamedTuple

from django.contrib.auth import HASH_SESSION_KEY, SESSION_KEY
from django.contrib.sessions.backends import db
from django.db.models import CharField, DateTimeField, Exists, QuerySet
from django.utils import timezone

from roster.base.one_time import hashed
from roster.models.accounts import User
from roster.models.signing_in import Session
from roster.models.site import Site
from roster.store.prepared import Given, Prepared

BEGAN = "began"  # a session's key for when, on what and from where. One of 0.1.0 has none.


class Listed(NamedTuple):
    key: str
    mark: str  # by which a page names it, as its key is a secret
    began: datetime | None
    system: str
    address: str


@Prepared
def _living() -> QuerySet[Session]:
    sessions = Session.objects.filter(pk=Given("key", CharField), expire_date__gt=Given("now", DateTimeField))
    return sessions.select_related("user").annotate(is_asked=Exists(Site.objects.filter(managers_need_factor=True)))


class SessionStore(db.SessionStore):
    # Once it is loaded.
    account: User | None = None
    managers_need_factor = False

    @classmethod
    def get_model_class(cls) -> type[Session]:
        return Session

    def load(self) -> dict[str, Any]:
        for session in _living(key=self.session_key, now=timezone.now()):
            self.account = session.user
            self.managers_need_factor = session.is_asked
            return self.decode(session.session_data)
        self._session_key = None
        return {}

    def create_model_instance(self, data: dict[str, Any]) -> Any:
        session: Any = super().create_model_instance(data)
        session.user_id = data.get(SESSION_KEY)
        return session


def sessions_of(user: User) -> list[Listed]:
    """The latest first."""
    found = []
    for session in user.sessions.filter(expire_date__gt=timezone.now()):
        data = SessionStore().decode(session.session_data)
        if data.get(HASH_SESSION_KEY) == user.get_session_auth_hash():  # a new password has ended the others
            facts = data.get(BEGAN, {})
            mark = hashed(session.pk)[:16]
            found.append(Listed(session.pk, mark, began_at(data), facts.get("system", ""), facts.get("address", "")))
    return sorted(found, key=lambda each: each.began.timestamp() if each.began else 0, reverse=True)


def began_at(session: Any) -> datetime | None:
    return datetime.fromisoformat(session[BEGAN]["at"]) if BEGAN in session else None
