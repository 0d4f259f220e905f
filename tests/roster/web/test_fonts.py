"""The PDFs, with the fonts that the image has."""

import re
from pathlib import Path

import pytest

from roster.models.accounts import User
from roster.models.units import Unit
from tests.roster.conftest import fill, publish
from tests.roster.web.test_exports import LEGAL, get, pdf_pages, rename
from tests.wards import ROOT

NAMES = ["김민지", "佐藤 さくら", "张晓丽", "陳淑芬", "สมศรี ใจดี", "Ana 김 {nb}"]

pytestmark = pytest.mark.skipif(not Path("/usr/share/fonts/opentype/noto").is_dir(), reason="it needs Debian's Noto")


def letters_in(response):
    """pypdf puts a null before each letter of the CJK font."""
    return re.sub(r"[\s\0]", "", pdf_pages(response)[0].extract_text())


def test_the_image_has_the_fonts_that_these_tests_have():
    packages = [set(re.findall(r"fonts-[\w-]+", (ROOT / file).read_text())) for file in ("Dockerfile", ".ci/run")]
    assert packages[0] == packages[1] != set()


@pytest.mark.parametrize("names", [NAMES[:3], NAMES[3:]])
def test_korean_japanese_chinese_and_thai_names_are_printed(head, period, names):
    fill(head, period, *LEGAL)
    for old, new in zip(("Ana", "Bo", "Cy"), names, strict=True):
        rename(old, new)
    response = get(head, "wall-pdf", period)
    printed = letters_in(response)
    assert [name for name in names if name.replace(" ", "") not in printed] == []
    assert len(response.content) < 200_000  # only the letters that it uses


def test_both_pdfs_are_printed_in_korean(head, nurse, period):
    fill(head, period, *LEGAL)
    publish(head, period)
    Unit.objects.update(language="ko")
    User.objects.update(language="ko")
    assert "버전" in letters_in(get(nurse, "wall-pdf", period))
    assert "월요일" in letters_in(get(nurse, "my-month", period))
