"""Files in and out. Reading goes in stages: bytes, cells, columns, values, records."""
