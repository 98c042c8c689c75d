"""Pumps, their setups and curves, sites and settings."""

from dataclasses import replace
from datetime import datetime
from typing import Any, TypeVar

import sqlalchemy as sa

from monitor.errors import MonitorError
from monitor.plant.base import PlantBase
from monitor.records import Curve, Pump, Settings, Setup, Site, tag_key
from monitor.records.field import changed
from monitor.records.log import in_force
from monitor.records.site import check_thresholds
from monitor.store import aliases, entries, logs, pumps
from monitor.store.entries import Stamp

_Dated = TypeVar("_Dated", Setup, Curve)


class Equipment(PlantBase):
    def pumps(self, *, retired: bool = False) -> list[Pump]:
        """The pumps in service by tag, and the retired ones too if asked."""
        with self._db.reading() as connection:
            found = pumps.all_pumps(connection).values()
        return sorted((p for p in found if retired or not p.retired), key=lambda p: tag_key(p.tag))

    def tags(self, *, retired: bool = False) -> list[str]:
        """The tags of `pumps`, got more quickly."""
        with self._db.reading() as connection:
            rows = pumps.revisions(connection)
        return sorted((row.tag for row in rows if retired or not row.retired), key=tag_key)

    def pump(self, tag: str) -> Pump:
        with self._db.reading() as connection:
            return pumps.get_pump(connection, tag)[1]

    def add_pump(self, pump: Pump, *, setup: Setup | None = None) -> None:
        with self._db.writing() as connection:
            check_pump(connection, pump, None)
            pump_id = pumps.add_pump(connection, pump)
            if setup is not None and setup != Setup():
                entries.add(connection, pump_id, setup)

    def edit_pump(self, pump: str, *, who: str = "", why: str = "", **values: Any) -> Pump:
        """Change fields of the pump or of its setup, by their keys. The old values are kept.

        Setup fields correct the newest setup, and so past heads too. With `since`, they make
        a new setup from that time, which takes over the values not given. A changed tag stays
        as another name for the pump.
        """
        stamp = Stamp(who=who, why=why)
        of_setup = {key: values.pop(key) for key in vars(Setup()) if key in values}
        with self._db.writing() as connection:
            pump_id, old = pumps.get_pump(connection, pump)
            new = pumps.with_known_site(connection, changed(old, values))
            check_pump(connection, new, pump_id)
            entries.correct(connection, pump_id, new, stamp)
            if tag_key(new.tag) != tag_key(old.tag):
                aliases.add(connection, pump_id, old.tag)
            if of_setup:
                setups = logs.load_log(connection, pump_id).setups
                moment = datetime.max
                if "since" in of_setup:
                    moment = Setup(since=of_setup["since"]).since or datetime.min
                setup = replace(in_force(setups, moment) or Setup(), **of_setup)
                set_version(connection, pump_id, setup, stamp)
        return new

    def set_curve(self, curve: Curve, *, who: str = "", why: str = "") -> None:
        """Give a pump a curve. One with the same `since` is corrected, and its old values kept."""
        with self._db.writing() as connection:
            pump_id = pumps.get_pump(connection, curve.pump)[0]
            set_version(connection, pump_id, curve, Stamp(who=who, why=why))

    def void_curve(
        self, pump: str, *, since: datetime | None = None, who: str = "", why: str = ""
    ) -> None:
        self._void_version(Curve, pump, since, Stamp(who=who, why=why))

    def void_setup(
        self, pump: str, *, since: datetime | None = None, who: str = "", why: str = ""
    ) -> None:
        self._void_version(Setup, pump, since, Stamp(who=who, why=why))

    def _void_version(
        self, kind: type[_Dated], pump: str, since: datetime | None, stamp: Stamp
    ) -> None:
        with self._db.writing() as connection:
            row_id = version_id(connection, kind, pumps.get_pump(connection, pump)[0], since)
            if row_id is None:
                raise MonitorError(
                    f"{pump} has no {kind.__name__.lower()} from {since or 'the start'}. "
                    "Check the date.",
                    code="not_found",
                    field="since",
                )
            entries.set_voided(connection, kind, row_id, True, stamp)

    def sites(self) -> list[Site]:
        with self._db.reading() as connection:
            return [site for _, site in sorted(pumps.all_sites(connection).items())]

    def edit_site(self, site: str, **values: Any) -> Site:
        """Set a site's fields by their keys, adding the site if it is new."""
        with self._db.writing() as connection:
            old = pumps.all_sites(connection).get(tag_key(site)) or Site(site)
            new = changed(old, values | {"name": old.name})
            pumps.save_site(connection, new)
        return new

    def settings(self) -> Settings:
        with self._db.reading() as connection:
            return pumps.get_settings(connection)

    def edit_settings(self, **values: Any) -> Settings:
        """Set the plant's settings by their keys. None puts one back to its default."""
        with self._db.writing() as connection:
            settings = changed(pumps.get_settings(connection), values)
            for pump in pumps.all_pumps(connection).values():
                _check_joint_thresholds(pump, settings)
            pumps.save_settings(connection, settings)
        return settings


def check_pump(connection: sa.Connection, pump: Pump, own_id: int | None) -> None:
    found = pumps.find_pump(connection, pump.tag)
    if found and found[0] != own_id and tag_key(found[1].tag) == tag_key(pump.tag):
        raise MonitorError(
            f'There is already a pump "{found[1].tag}". Choose another tag.',
            code="already_exists",
            field="pump",
        )
    _check_joint_thresholds(pump, pumps.get_settings(connection))


def _check_joint_thresholds(pump: Pump, settings: Settings) -> None:
    try:
        check_thresholds(pump.watch_pct or settings.watch_pct, pump.act_pct or settings.act_pct)
    except MonitorError as error:
        raise MonitorError(f"{pump.tag}: {error}", code=error.code, field=error.field) from None


def version_id(
    connection: sa.Connection, kind: type[_Dated], pump_id: int, since: datetime | None
) -> int | None:
    versions = entries.of_pump(connection, kind, pump_id)
    return next((stored.id for stored in versions if stored.record.since == since), None)


def set_version(connection: sa.Connection, pump_id: int, version: _Dated, stamp: Stamp) -> int:
    row_id = version_id(connection, type(version), pump_id, version.since)
    if row_id is None:
        return entries.add(connection, pump_id, version)
    entries.correct(connection, row_id, version, stamp)
    return row_id
