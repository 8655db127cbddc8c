"""Users' files, read tolerantly and stored as records.

`reader` and all that it imports need no Django. `storing`, `models` and `views` do.
"""
