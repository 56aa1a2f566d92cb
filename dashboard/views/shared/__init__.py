"""Charts and words that several models, or the page and the brief, share."""
