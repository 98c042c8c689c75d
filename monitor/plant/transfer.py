"""Imports and exports."""

from monitor.plant.base import PlantBase


class Transfer(PlantBase):
    pass
