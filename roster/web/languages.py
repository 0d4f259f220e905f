"""Which language a request is answered in."""

from django.conf import settings
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.utils import translation
from django.utils.deprecation import MiddlewareMixin

from roster.actions.accounts import change_language
from roster.models.accounts import User
from scheduler import words


class SpeakHerLanguage(MiddlewareMixin):
    """An account has its own, which starts as that of the first browser that she uses."""

    def process_request(self, request: HttpRequest) -> None:
        language = translation.get_language_from_request(request)
        user = request.user
        if isinstance(user, User):
            if not user.language and "Accept-Language" in request.headers:
                change_language(user=user, language=language)
            if user.language in dict(settings.LANGUAGES):
                language = user.language
        translation.activate(language)

    def process_response(self, request: HttpRequest, response: HttpResponseBase) -> HttpResponseBase:
        response.headers.setdefault("Content-Language", words.current_language())
        translation.deactivate()
        return response
