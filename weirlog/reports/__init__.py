"""Result tables and charts, each defined once, and the writers that lay them out."""
