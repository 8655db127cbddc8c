"""Files in the layouts of other agencies and programs. Each writer returns what its reader should know."""
