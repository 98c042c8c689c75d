"""`tdh serve`: the dashboard."""

import os
from typing import Annotated

import typer

from monitor.bundled import bundled
from monitor.cli.context import options

app = typer.Typer()


@app.command()
def serve(
    ctx: typer.Context,
    port: Annotated[int, typer.Option(min=1, max=65535, help="The port to listen on.")] = 8501,
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
) -> None:
    """Serve the dashboard, until Ctrl+C."""
    from streamlit.web.cli import main as streamlit

    chosen = options(ctx)
    chosen.open()  # so that a bad database is refused here, not on a page
    os.environ.update({"TDH_DB": chosen.db or "", "TDH_UNITS": chosen.units or ""})
    flags = ["--server.port", str(port), "--server.address", host]
    streamlit(["run", str(bundled("app.py")), *flags], prog_name="tdh serve")
