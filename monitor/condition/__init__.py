"""Pure functions from a pump's log to its heads, status, cause, forecast and cost."""
