"""Drawings, made without a screen and with the same bytes on every run."""
