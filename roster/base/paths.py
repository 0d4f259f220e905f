"""Where the product's own files are, in a checkout or installed, and where it keeps its data."""

import os
import secrets
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent.parent
IS_INSTALLED = (PACKAGE / "bundled").is_dir()
ASSETS = PACKAGE / "bundled" if IS_INSTALLED else PACKAGE.parent
EXAMPLES = ASSETS / "examples"


def home() -> Path:
    default = Path.home() / ".wardroster" if IS_INSTALLED else PACKAGE.parent / "data"
    return Path(os.environ.get("WARDROSTER_HOME") or default).expanduser().resolve()


def font_folders() -> list[Path]:
    """Where Linux and macOS keep fonts."""
    shared = ("/usr/share/fonts", "/usr/local/share/fonts", "/System/Library/Fonts", "/Library/Fonts")
    own = (".local/share/fonts", ".fonts", "Library/Fonts")
    return [*map(Path, shared), *(Path.home() / each for each in own)]


def kept_secret(path: Path, length: int) -> str:
    """A random text that is made once. Processes that race to make it all get the same one."""
    if not path.exists():
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        draft = path.with_name(f".{path.name}.{os.getpid()}")
        draft.touch(mode=0o600)
        try:
            draft.write_text("".join(secrets.choice("abcdefghjkmnpqrstuvwxyz23456789") for _ in range(length)))
            path.hardlink_to(draft)
        except FileExistsError:
            pass
        finally:
            draft.unlink()
    return path.read_text().strip()
