"""Provisions and documents as text, with no member: for `kitei list` and `kitei show`."""

from kitei.explain.outline.inputs import accepted, need

__all__ = ["accepted", "need"]
