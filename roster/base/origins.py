"""The part of an address that says which server it is."""

import re

USUAL_PORTS = {"https": 443, "http": 80}
_ADDRESS = re.compile(r"(https?)://([a-z0-9.-]+|\[[0-9a-f:]+])(?::([0-9]{1,5}))?(?:[/?][!-\"$-~]*)?", re.I | re.ASCII)


def origin_of(url: str) -> str:
    """With its port. It is blank unless the address is so plain that no two programs could read it differently."""
    if not (found := _ADDRESS.fullmatch(url)):
        return ""
    scheme = found[1].lower()
    return f"{scheme}://{found[2].lower()}:{int(found[3] or USUAL_PORTS[scheme])}"
