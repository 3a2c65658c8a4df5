"""`python -m tsuriai`."""

from .cli import main

main()
