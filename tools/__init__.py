"""The project's own tools. They are not part of the package."""
