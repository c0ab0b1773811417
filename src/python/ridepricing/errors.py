"""What can go wrong. Every message says what happened and what would do."""


class RidePricingError(Exception):
    """The base of this package's errors."""


class ProgramNotFoundError(RidePricingError, FileNotFoundError):
    """The program ``ridepricing`` is missing, or cannot be started."""


class VersionError(RidePricingError):
    """The program speaks another protocol than this package."""


class ProgramDiedError(RidePricingError):
    """The program ended in the middle of its work."""


class InputError(RidePricingError, ValueError):
    """A market, scenario, study, file or name was refused."""


class ActionError(RidePricingError, ValueError):
    """An action has the wrong shape, or a value that is not finite."""


class PolicyError(RidePricingError):
    """A policy raised an exception, which is this one's ``__cause__``."""


class PortalError(RidePricingError):
    """The portal cannot be reached, or refused a request. ``status`` is the HTTP status, if it gave one."""

    def __init__(self, message: str, status: int | None = None) -> None:
        super().__init__(message)
        self.status = status
