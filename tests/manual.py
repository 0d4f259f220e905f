import re

from tests.wards import ROOT


def blocks_of(page):
    """Each block of code in a page of the manual, after its language."""
    return re.findall(r"^```(\w+)\n(.*?)^```$", (ROOT / "docs" / page).read_text(), re.MULTILINE | re.DOTALL)
