"""The dashboard's entry: `streamlit run app.py`, or `tdh serve`."""

import streamlit as st

from monitor.dashboard import MAIN_SCRIPT, show_failure

app = st.App(MAIN_SCRIPT, on_script_error=show_failure)
