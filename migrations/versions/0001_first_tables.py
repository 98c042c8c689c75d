"""The first tables. Times are whole seconds since 1970 on the site's wall clock."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def _table(name: str, *columns: sa.Column[Any]) -> None:
    identity = sa.Column("id", sa.Integer, primary_key=True)
    op.create_table(name, identity, *columns, sqlite_autoincrement=True)


def _text(name: str) -> sa.Column[Any]:
    return sa.Column(name, sa.Text, nullable=False, server_default="")


def _flag(name: str) -> sa.Column[Any]:
    return sa.Column(name, sa.Boolean, nullable=False, server_default=sa.false())


def _number(name: str) -> sa.Column[Any]:
    return sa.Column(name, sa.Double)


def _pump_id() -> sa.Column[Any]:
    return sa.Column("pump_id", sa.Integer, sa.ForeignKey("pumps.id"), nullable=False)


def _import_id() -> sa.Column[Any]:
    return sa.Column("import_id", sa.Integer, sa.ForeignKey("imports.id"))


def upgrade() -> None:
    _table(
        "settings",
        _text("units"),
        _text("timezone"),
        _text("currency"),
        _number("tariff_per_kwh"),
        _number("hours_per_year"),
        _number("watch_pct"),
        _number("act_pct"),
        _number("interval_days"),
        _number("calibration_months"),
    )
    _table(
        "sites",
        sa.Column("key", sa.Text, nullable=False, unique=True),
        _text("name"),
        _number("altitude_m"),
        _text("timezone"),
        _number("tariff_per_kwh"),
    )
    _table(
        "imports",
        sa.Column("at", sa.BigInteger, nullable=False),
        _text("who"),
        _text("kind"),
        _text("file_name"),
        sa.Column("added", sa.Integer, nullable=False, server_default="0"),
        sa.Column("replaced", sa.Integer, nullable=False, server_default="0"),
        sa.Column("undone_at", sa.BigInteger),
    )
    _table(
        "mappings", sa.Column("signature", sa.Text, nullable=False, unique=True), _text("choices")
    )
    _table(
        "pumps",
        sa.Column("key", sa.Text, nullable=False, unique=True),
        _text("tag"),
        _text("site"),
        _number("rated_speed_rpm"),
        _number("design_flow_m3s"),
        _number("design_head_m"),
        _text("service"),
        _text("liquid"),
        _number("sg"),
        _number("vapour_pressure_pa"),
        _number("interval_days"),
        _number("walk_order"),
        _number("rated_frequency_hz"),
        _number("motor_efficiency_pct"),
        _number("power_factor"),
        _flag("single_phase"),
        _number("hours_per_year"),
        _number("overhaul_cost"),
        _number("watch_pct"),
        _number("act_pct"),
        sa.Column("baseline", sa.Date),
        _flag("retired"),
        _text("note"),
        _import_id(),
        sa.Column("version", sa.Integer, nullable=False, server_default="1"),
        _text("revision"),
    )
    _table(
        "setups",
        _pump_id(),
        _number("suction_diameter_m"),
        _number("discharge_diameter_m"),
        _number("elevation_m"),
        _number("friction_m"),
        _number("friction_flow_m3s"),
        _number("suction_k"),
        _number("discharge_k"),
        _number("suction_height_m"),
        _number("impeller_m"),
        _text("suction_side"),
        _text("discharge_unit"),
        _text("suction_unit"),
        _text("flow_unit"),
        _number("discharge_range_pa"),
        _number("suction_range_pa"),
        _number("discharge_class_pct"),
        _number("suction_class_pct"),
        _number("flow_accuracy_pct"),
        sa.Column("discharge_calibrated", sa.Date),
        sa.Column("suction_calibrated", sa.Date),
        sa.Column("since", sa.BigInteger),
        _import_id(),
        sa.Column("version", sa.Integer, nullable=False, server_default="1"),
        _flag("voided"),
    )
    op.create_index("ix_setups_pump_id", "setups", ["pump_id"])
    _table(
        "curves",
        _pump_id(),
        _number("speed_rpm"),
        _number("impeller_m"),
        sa.Column("since", sa.BigInteger),
        _import_id(),
        sa.Column("version", sa.Integer, nullable=False, server_default="1"),
        _flag("voided"),
        _text("points"),
    )
    op.create_index("ix_curves_pump_id", "curves", ["pump_id"])
    _table(
        "events",
        _pump_id(),
        sa.Column("date", sa.BigInteger, nullable=False),
        _text("event"),
        _text("note"),
        _text("gauge"),
        _import_id(),
        sa.Column("version", sa.Integer, nullable=False, server_default="1"),
        _flag("voided"),
    )
    op.create_index("ix_events_pump_id", "events", ["pump_id"])
    _table(
        "readings",
        _pump_id(),
        sa.Column("time", sa.BigInteger, nullable=False),
        sa.Column("discharge_pa", sa.Double, nullable=False),
        _number("suction_pa"),
        _number("water_level_m"),
        _number("flow_m3s"),
        _number("sg"),
        _number("speed_rpm"),
        _number("speed_pct"),
        _number("speed_hz"),
        _number("temperature_k"),
        _number("power_w"),
        _number("motor_power_w"),
        _number("voltage_v"),
        _number("current_a"),
        _number("valve_pct"),
        _text("running_with"),
        _flag("shutoff"),
        _flag("stopped"),
        _text("technician"),
        _text("note"),
        _import_id(),
        sa.Column("version", sa.Integer, nullable=False, server_default="1"),
        _flag("voided"),
    )
    op.create_index("ix_readings_pump_time", "readings", ["pump_id", "time"])
    _table("systems", _pump_id(), _text("definition"))
    op.create_index("ix_systems_pump_id", "systems", ["pump_id"])
    _table(
        "changes",
        _pump_id(),
        _text("table_name"),
        sa.Column("row_id", sa.Integer, nullable=False),
        sa.Column("at", sa.BigInteger, nullable=False),
        _text("who"),
        _text("why"),
        _text("action"),
        _text("old_values"),
        _import_id(),
    )
    op.create_index("ix_changes_pump_id", "changes", ["pump_id"])
    _table(
        "submissions",
        sa.Column("token", sa.Text, nullable=False, unique=True),
        _text("reading_ids"),
    )
    _table("passwords", sa.Column("role", sa.Text, nullable=False, unique=True), _text("hash"))
