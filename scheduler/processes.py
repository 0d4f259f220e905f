"""Starting the product's own helper processes."""

import sys
from pathlib import Path


def python_running(module: str, *arguments: str) -> list[str]:
    """The command that runs a module's `main` with this process's import path, whichever folder it is run from."""
    path = [str(Path(folder).resolve()) for folder in sys.path]
    program = f"import sys; sys.path[:] = {path!r}; from {module} import main; main()"
    return [sys.executable, "-P", "-c", program, *arguments]
