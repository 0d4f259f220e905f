"""The product's own settings, with its data thrown away: on SQLite, or on the servers of `make test-services`."""

import atexit
import os
import secrets
import shutil
import tempfile

from harness.servers import GIVEN_DATABASE, GIVEN_REDIS
from harness.sites import bare_environment

for name in set(os.environ) - {*bare_environment(), "DJANGO_SETTINGS_MODULE"}:
    del os.environ[name]
os.environ["WARDROSTER_HOME"] = tempfile.mkdtemp(prefix="wardroster-tests-")
atexit.register(shutil.rmtree, os.environ["WARDROSTER_HOME"], ignore_errors=True)
os.environ.update(DATABASE_URL=os.environ.get(GIVEN_DATABASE, ""), REDIS_URL=os.environ.get(GIVEN_REDIS, ""))

from roster.settings import *  # noqa: E402, F403
from roster.settings import CELERY_BROKER_TRANSPORT_OPTIONS, DATABASES, HOME  # noqa: E402

if os.environ.pop("DATABASE_URL"):
    DATABASES["default"]["TEST"] = {"NAME": f"wardroster_test_{secrets.token_hex(4)}"}
else:
    DATABASES["default"]["TEST"] = {"NAME": HOME / "test.sqlite3"}
    DATABASES["default"]["OPTIONS"]["init_command"] += ";PRAGMA synchronous=OFF"
if os.environ.pop("REDIS_URL"):
    CELERY_BROKER_TRANSPORT_OPTIONS["global_keyprefix"] = f"{HOME.name}:"
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
