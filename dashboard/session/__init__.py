"""One visitor: their settings, their link and their page."""
