"""The document: Markdown templates in paper/, filled from the build, and set as LaTeX and as HTML."""
