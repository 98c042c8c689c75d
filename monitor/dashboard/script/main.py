"""What Streamlit runs on each rerun. It sits alone, as its folder is put on the import path."""

from monitor.dashboard.frame import run

run()
