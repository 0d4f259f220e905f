"""Compiles the search's inner loops with numba, and keeps the machine code between runs."""

import hashlib
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

F = TypeVar("F", bound=Callable[..., Any])


def _cache_folder() -> str:
    """Named after all compiled source, since numba does not notice a change to a callee in another file."""
    here = Path(__file__).parent
    sources = (path.read_bytes() for path in sorted(here.glob("*.py")))
    digest = hashlib.sha256(b"".join(source for source in sources if b"lines.compiled import" in source)).hexdigest()
    return str(Path(os.environ.get("NUMBA_CACHE_DIR") or here / "__pycache__") / digest[:16])


_CACHE_FOLDER = _cache_folder()


def compiled(function: F, **options: Any) -> F:
    config: Any = numba.config
    usual = config.CACHE_DIR
    config.CACHE_DIR = _CACHE_FOLDER
    options |= {"error_model": "numpy", "no_cfunc_wrapper": True}  # no fast maths: each processor must agree
    try:
        return cast(F, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # there is nowhere to write, not even in the user's own cache
        return cast(F, numba.njit(**options)(function))
    finally:
        config.CACHE_DIR = usual


def lean(function: F) -> F:
    """Compiled without counting references to arrays, which takes most of a small function's time. It can make none."""
    return compiled(function, _nrt=False)


def inner(function: F) -> F:
    """Lean, and only for compiled callers, which makes it quicker to compile."""
    return compiled(function, _nrt=False, no_cpython_wrapper=True)
