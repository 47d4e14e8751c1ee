"""Writes case files and results."""
