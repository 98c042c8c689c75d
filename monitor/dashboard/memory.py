"""A few choices that a browser keeps between visits, in cookies."""

from urllib.parse import quote, unquote

import streamlit as st

_YEAR_SECONDS = 365 * 86_400


def recall(name: str) -> str:
    remembered: dict[str, str] = st.session_state.get("remembered", {})
    cookie = st.context.cookies.get(f"tdh_{name}")
    return remembered.get(name, unquote(cookie) if isinstance(cookie, str) else "")


def remember(name: str, value: str) -> None:
    st.session_state.setdefault("remembered", {})[name] = value


def cookie_script() -> str:
    """JavaScript that stores what was remembered. Percent-encoding keeps the values inert."""
    return "".join(
        f'document.cookie="tdh_{name}={quote(value, safe="")};path=/;'
        f'max-age={_YEAR_SECONDS};samesite=lax";'
        for name, value in st.session_state.get("remembered", {}).items()
    )
