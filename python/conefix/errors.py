class ConefixError(Exception):
    """The model or an option was refused, or the engine could not be run. The message is fit to show."""


class UnsupportedModelError(ConefixError, ValueError):
    """The model has a constraint that conefix cannot state. `skip_unsupported=True` leaves such constraints out."""
