"""Every module here has a list of `RACES`."""

from importlib import import_module
from pkgutil import iter_modules

from ..race import Race

RACES: list[Race] = [
    race for module in iter_modules(__path__) for race in import_module(f".{module.name}", __name__).RACES
]
