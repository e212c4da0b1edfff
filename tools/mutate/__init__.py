"""Spoil a chapter's formulas, and list what its checks let through."""
