"""Slides and handouts (docs/slides.md).

A lesson or a brief becomes pages, the layout sets the pages on slides, and PowerPoint and print draw the same slides.
"""
