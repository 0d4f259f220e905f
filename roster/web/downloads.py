import json
import re
from typing import Any

from django.core.serializers.json import DjangoJSONEncoder
from django.http import HttpResponse
from django.utils.http import content_disposition_header

from scheduler.words import Words, say


def download(content: str | bytes, content_type: str, filename: Words) -> HttpResponse:
    """A file to save. Its name may hold users' text."""
    safe_name = re.sub(r"[^\w .()-]+", "-", str(filename)).strip(" .-")
    disposition = content_disposition_header(as_attachment=True, filename=safe_name) or "attachment"
    return HttpResponse(content, content_type=content_type, headers={"Content-Disposition": disposition})


def download_csv(text: str, filename: str) -> HttpResponse:
    """Without the mark, Excel takes the file for its own code page and garbles accents."""
    return download(text if text.isascii() else f"\ufeff{text}", "text/csv; charset=utf-8", filename)


def download_personal_data(data: dict[str, Any], name: str) -> HttpResponse:
    text = json.dumps(data, cls=DjangoJSONEncoder, ensure_ascii=False, indent=2)
    return download(text, "application/json; charset=utf-8", f"{name} - {say('personal data')!s}.json")
