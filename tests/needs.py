"""What some tests need from the machine. They skip without it, but fail in CI."""

import os
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent


def missing(what):
    (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {what}")


def shared_folder():
    folder = ROOT.parent / "shared"
    return folder if (folder / "reference").is_dir() else missing("the ../shared folder")


def program(*names):
    return next(filter(None, map(shutil.which, names)), None) or missing(f"{names[0]} on PATH")
