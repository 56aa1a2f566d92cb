"""Recipes: small files that say how to read a survey (docs/recipes.md), and reading one file or several by them."""
