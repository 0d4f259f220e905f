from django.apps import AppConfig
from django.conf import settings
from django.utils import translation

from scheduler import words


class Roster(AppConfig):
    name = "roster"

    def ready(self) -> None:
        words.use_languages(translation.get_language, settings.LOCALE_PATHS)
