"""Presets, saved files and lessons, and the cached solve."""
