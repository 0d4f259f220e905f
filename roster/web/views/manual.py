"""The manual. It is open to anyone, as whoever cannot sign in needs it too."""

import mimetypes

from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from roster.reports import manual


@login_not_required
@require_safe
def contents(request: HttpRequest) -> HttpResponse:
    return render(request, "manual.html", {"chapter": manual.contents(), "is_contents": True})


@login_not_required
@require_safe
def chapter(request: HttpRequest, chapter: str) -> HttpResponse:
    if chapter not in manual.chapter_names():
        raise Http404
    return render(request, "manual.html", {"chapter": manual.chapter(chapter)})


@login_not_required
@require_safe
def attachment(request: HttpRequest, file: str) -> HttpResponse:
    if file not in manual.attachments():
        raise Http404
    return HttpResponse(manual.attachments()[file].read_bytes(), content_type=mimetypes.guess_type(file)[0])
