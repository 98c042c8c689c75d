"""Columns to Altair charts, shared by the dashboard and the reports."""
