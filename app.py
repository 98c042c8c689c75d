"""The dashboard's entry: `streamlit run app.py`, or `tdh serve`."""

import streamlit as st

from monitor.dashboard import MAIN_SCRIPT

app = st.App(MAIN_SCRIPT)
