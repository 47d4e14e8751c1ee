"""Comparisons of the ablating wall and of shock-layer radiation with published values."""
