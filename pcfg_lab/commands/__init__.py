"""The commands of `pcfg-lab`. Heavy libraries are imported inside a command, so that the rest start quickly."""
