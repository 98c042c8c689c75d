"""Set-up's Messages tab: who is told of flags."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from monitor.dashboard import widgets
from monitor.dashboard.inputs import kept_scope, spend
from monitor.dashboard.unsent import held, kept
from monitor.dashboard.view import View
from monitor.notify.sending import send_test
from monitor.notify.setting_up import LAST_REPORT_DAY, add_recipients, described, mail_urls
from monitor.plant import recipients

_SECURITY = {"starttls": "STARTTLS (usual)", "ssl": "SSL", "none": "None"}
_MAIL = "Mail"


def show_messages(view: View) -> None:
    found = described(view.own)
    widgets.paragraphs(
        "New or worse flags, failed repairs, late plans and overdue readings go out once, in one "
        "message, a minute or two after the last save. What fails is tried again.",
        "" if found else "Nobody is told yet.",
        "" if view.own.settings().address else "For links, give the web address on the Plant tab.",
    )
    for one in found:
        _recipient(view, one)
    scope = kept_scope("recipient")
    begun = any(scope in key for key in list(held()))
    with st.expander("Add a recipient", expanded=begun or not found, key=f"add-{scope}"):
        _add(view, scope)


def _recipient(view: View, one: dict[str, Any]) -> None:
    widgets.message("problem" if one["problem"] else "info", one["name"], one["text"])
    with st.container(horizontal=True):
        testing = st.button("Send a test", key=f"test-{one['id']}")
        removing = st.button("Remove", key=f"remove-{one['id']}")
    with widgets.refusals():
        if testing:
            with st.spinner("Sending"):
                sent = send_test(view.own, recipients.recipient(view.own, str(one["id"])))
            if not sent.problem:
                widgets.saved("The test is sent.")
            st.rerun()
        if removing:
            recipients.remove(view.own, one["id"])
            widgets.saved("The recipient is removed.")


def _add(view: View, scope: str) -> None:
    kinds = (_MAIL, "Teams, Slack, ntfy or webhook")
    kind = st.segmented_control("By", kinds, default=_MAIL, required=True, **kept(f"by-{scope}"))
    urls = _mail_inputs(scope) if kind == _MAIL else _address_input(scope)
    first, second, third = st.columns(3)
    name = first.text_input("Name for this list", placeholder="Optional", **kept(f"name-{scope}"))
    sites = [site.name for site in view.own.sites() if site.name]
    site = second.selectbox("Site", sites, None, placeholder="All sites", **kept(f"site-{scope}"))
    days = range(1, LAST_REPORT_DAY + 1)
    day = third.selectbox(
        "Day of the monthly report", days, None, placeholder="No report", **kept(f"day-{scope}")
    )
    act_only = st.checkbox("Only pumps on Act", **kept(f"act-{scope}"))
    if st.button("Add recipient", type="primary", key=f"button-{scope}"):
        with widgets.refusals():
            add_recipients(
                view.own, urls(), name=name, site=site or "", act_only=act_only, report_day=day
            )
            spend(scope)
            widgets.saved("The recipient is added. Send it a test.")


def _secret(key: str) -> dict[str, Any]:
    """Kept while this page stays open, but not for whoever opens the browser next."""
    hidden = {"type": "password", "autocomplete": "new-password"}
    return {"key": key, "persist_state": "session", **hidden}


def _mail_inputs(scope: str) -> Callable[[], list[str]]:
    first, second, third = st.columns(3)
    to = first.text_input("To", placeholder="One address, or several", **kept(f"to-{scope}"))
    server = {
        "server": second.text_input(
            "Mail server", placeholder="smtp.example.com:587", **kept(f"server-{scope}")
        ),
        "security": third.selectbox(
            "Security", list(_SECURITY), format_func=_SECURITY.__getitem__, **kept(f"tls-{scope}")
        ),
    }
    first, second, third = st.columns(3)
    server |= {
        "user": first.text_input(
            "User", placeholder="If the server asks", autocomplete="off", **kept(f"user-{scope}")
        ),
        "password": second.text_input("Password", **_secret(f"password-{scope}")),
        "sender": third.text_input(
            "From", placeholder="The user's address", **kept(f"from-{scope}")
        ),
    }
    return lambda: mail_urls(to, **server)


def _address_input(scope: str) -> Callable[[], list[str]]:
    hint = "Paste it. Once added, it is never shown again."
    url = st.text_input("Address", placeholder=hint, **_secret(f"url-{scope}"))
    return lambda: [url]
