"""`python -m monitor` is `tdh`, for where pip's scripts folder is not on PATH."""

from monitor.cli import main

main()
