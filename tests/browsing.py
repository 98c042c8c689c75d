"""Serving the dashboard on loopback, and driving it as a user would."""

import os
import socket
import subprocess
import sys
import tempfile
import time
import urllib.error
import urllib.request
from contextlib import contextmanager

from playwright.sync_api import TimeoutError as BrowserTimeout

PHONE = {"width": 390, "height": 844}
DESK = {"width": 1280, "height": 900}
CHROMIUM_FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
]


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def served(db, command=(sys.executable, "-m", "monitor", "serve", "--port"), port=None, cwd=None):
    """The address of a dashboard on `db`. The port is appended to `command`."""
    port = port or free_port()
    address = f"http://127.0.0.1:{port}"
    with tempfile.TemporaryFile() as log:
        environment = os.environ | {"TDH_DB": str(db)}
        server = subprocess.Popen(
            [*map(str, command), str(port)], env=environment, cwd=cwd, stdout=log, stderr=log
        )
        try:
            _wait_for(address, server)
            yield address
        finally:
            server.kill()
            server.wait()
            log.seek(0)
            print(log.read().decode(errors="replace"))


def _wait_for(address, server):
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    deadline = time.monotonic() + 90
    while server.poll() is None and time.monotonic() < deadline:
        try:
            opener.open(f"{address}/_stcore/health", timeout=5).close()
            return
        except urllib.error.HTTPError:
            return
        except OSError:
            time.sleep(0.1)
    raise RuntimeError("the dashboard did not start")


def settle(page):
    """Wait until the page has stopped running."""
    idle = '[data-testid="stApp"][data-test-script-state="notRunning"]'
    for _ in range(2):
        page.wait_for_timeout(250)
        page.locator(idle).wait_for()
    # A widget whose script is still loading shows a grey box, and moves the page when it comes.
    page.get_by_test_id("stSkeleton").filter(visible=True).first.wait_for(state="hidden")
    page.locator("body[data-scrolling-to]").wait_for(state="detached")


def choose(page, label, option):
    pick(page, page.get_by_role("combobox", name=label), option)


def pick(page, box, option):
    """Pick an option in a select box. Its list closes if the page shifts, so it is reopened."""
    for tries_left in range(7, -1, -1):
        box.click()
        try:
            page.get_by_role("option", name=option).first.click(timeout=5000)
            break
        except BrowserTimeout:
            if not tries_left:
                raise
            page.keyboard.press("Escape")
    settle(page)


def fill(page, values):
    """Type into inputs, by their labels."""
    for label, text in values.items():
        page.get_by_role("textbox", name=label, exact=True).fill(text)


def press(page, name):
    page.get_by_role("button", name=name).first.click()
    settle(page)
