"""The command line. Commands import their heavy parts when run, so that the quick ones start quickly."""
