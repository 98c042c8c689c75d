"""What a page says when there is nothing to show yet."""

from monitor.dashboard import widgets
from monitor.dashboard.pages import link
from monitor.dashboard.view import View


def no_pumps(view: View) -> None:
    if not view.can_edit:
        widgets.message("info", "There are no pumps yet. Ask whoever keeps the log to add them.")
        return
    widgets.message(
        "info", "There are no pumps yet. Add one, or bring in the log you already keep."
    )
    link("setup", "Add a pump")
    link("import", "Import a spreadsheet")
