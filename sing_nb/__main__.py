"""Lets `python -m sing_nb` run the command line."""

from .cli import main

raise SystemExit(main())
