"""Every statistic straight from its definition, and its distribution by enumeration. Nothing here uses critval.

A statistic has one module here, which defines `ORACLE`. The tests find it by that name.
"""

from importlib import import_module
from pkgutil import iter_modules

_MODULES = [import_module(f"{__name__}.{module.name}") for module in iter_modules(__path__)]
ORACLES = {module.ORACLE.name: module.ORACLE for module in _MODULES if hasattr(module, "ORACLE")}
