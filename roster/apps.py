import secrets
import sqlite3
from typing import Any

from django.apps import AppConfig
from django.conf import settings
from django.contrib.auth.signals import user_logged_in, user_logged_out
from django.db import connections
from django.db.backends.signals import connection_created
from django.db.models.signals import post_migrate
from django.utils import translation

from scheduler import words


class Roster(AppConfig):
    name = "roster"

    def ready(self) -> None:
        from roster.web import devices, sessions  # they need the models, which are only now loaded

        words.use_languages(translation.get_language, settings.LOCALE_PATHS)
        post_migrate.connect(_name_a_new_site, sender=self)
        connection_created.connect(_allow_large_queries)
        user_logged_in.connect(devices.on_sign_in)
        user_logged_in.connect(sessions.on_sign_in)
        user_logged_out.connect(sessions.on_sign_out)


def _name_a_new_site(sender: AppConfig, using: str, **details: object) -> None:
    """This is no migration, since a backup is restored into migrated tables, and brings its own site's name."""
    site: Any = sender.get_model("Site")
    if site._meta.db_table in connections[using].introspection.table_names() and not site.objects.exists():
        site.objects.create(calendar_domain=f"{secrets.token_hex(8)}.wardroster")


def _allow_large_queries(connection: Any, **details: object) -> None:
    """Django takes SQLite's limit to be what it was before 2020, and would split one insert into many."""
    if connection.vendor == "sqlite":
        connection.features.max_query_params = connection.connection.getlimit(sqlite3.SQLITE_LIMIT_VARIABLE_NUMBER)
