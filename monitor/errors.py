"""The one error that the product raises on purpose."""


class MonitorError(ValueError):
    """A refusal. Its text names the input, what is wrong and what to do. Nothing was changed."""
