"""From chapters to modules, and from modules to files that stand alone."""
