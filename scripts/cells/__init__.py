"""The models against their cells, for the manual. `scripts/judge-models` runs this."""
