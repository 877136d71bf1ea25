"""For plugin authors: the checks, and a package to start from."""
