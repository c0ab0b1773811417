"""RidePricing's markets as Gymnasium environments, with its baselines, statistics and portal.

All simulation happens in the program ``ridepricing``, which is found at ``$RIDEPRICING`` or on ``PATH``.
"""

from ._version import __version__
from .env import MarketEnv, make
from .errors import (
    ActionError,
    InputError,
    PolicyError,
    PortalError,
    ProgramDiedError,
    ProgramNotFoundError,
    RidePricingError,
    VersionError,
)
from .evaluation import Episode, evaluate
from .portal import Experiment, Portal
from .problem import Action, Control, Policy, Problem, Signal, Table
from .results import Results
from .wrappers import Flat, Scaling

__all__ = [
    "Action",
    "ActionError",
    "Control",
    "Episode",
    "Experiment",
    "Flat",
    "InputError",
    "MarketEnv",
    "Policy",
    "PolicyError",
    "Portal",
    "PortalError",
    "Problem",
    "ProgramDiedError",
    "ProgramNotFoundError",
    "Results",
    "RidePricingError",
    "Scaling",
    "Signal",
    "Table",
    "VersionError",
    "__version__",
    "evaluate",
    "make",
]
