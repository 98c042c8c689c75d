"""Pipe systems saved with their pumps."""

from monitor.plant.base import PlantBase


class Systems(PlantBase):
    pass
