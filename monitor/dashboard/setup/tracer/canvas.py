"""The picture in the browser, where it is zoomed, clicked and dragged on."""

from collections.abc import Iterable
from typing import Any

import streamlit as st

from monitor.dashboard.frame import static_text
from monitor.dashboard.setup.tracer.overlay import Shape
from monitor.tracing.pictures import Picture


def moves(key: str) -> list[dict[str, Any]]:
    """The latest clicks and drags on the canvas with this key, oldest first."""
    return list((st.session_state.get(key) or {}).get("moves") or ())


def show(
    key: str, picture: Picture, shapes: Iterable[Shape], prompt: str, taken: float | None = None
) -> None:
    """`taken` is the serial of the last move dealt with. Without it the picture is only viewed."""
    mount = st.components.v2.component(
        "tracer", js=static_text("canvas.js"), css=static_text("canvas.css")
    )
    # Sent by its address, as in `st.image`, so that the browser fetches it once.
    url = st.runtime.get_instance().media_file_mgr.add(picture.jpeg, "image/jpeg", key)
    width, height = picture.opened().size
    data = {"url": url.lstrip("/"), "width": width, "height": height, "shapes": list(shapes)}
    data |= {"inked": picture.inked(), "prompt": prompt, "taken": taken}
    mount(key=key, data=data, on_moves_change=lambda: None)
