"""Words for the model's axes, in the engine's order."""

SECTORS = ("Primary", "Manufacturing", "Retail", "Transport", "Services")
AGES = ("Young", "Middle", "Senior")
EDUCATIONS = ("Graduates", "Non-graduates")
AGE = "Age group"
