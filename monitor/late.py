"""Names that a package offers but loads only on first use, so that commands start quickly."""

from collections.abc import Callable, Mapping, Sequence
from importlib import import_module


def loaded_late(package: str, homes: Mapping[str, Sequence[str]]) -> Callable[[str], object]:
    """A package's `__getattr__`. `homes` gives the names by the module that holds them."""

    def look_up(name: str) -> object:
        for module, names in homes.items():
            if name in names:
                return getattr(import_module(f"{package}.{module}"), name)
        raise AttributeError(f"module {package!r} has no attribute {name!r}")

    return look_up
