"""The field forms: their definitions, models, write services, history and data checks."""
