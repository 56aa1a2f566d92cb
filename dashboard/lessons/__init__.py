"""Lessons as the page gives them: which are on offer, where a visitor is in one, and what each step shows."""
