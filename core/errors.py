"""Failures that a user can act on."""


class RoadwrightError(Exception):
    """A failure whose message names the cause and the remedy, fit to show as it is."""


class ImageReadError(RoadwrightError):
    """An image could not be opened, or part of it could not be read."""


class Cancelled(Exception):
    """The work was called off before it finished."""
