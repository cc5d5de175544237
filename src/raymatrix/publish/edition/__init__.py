"""An edition: the files of tables/, with one version that names their content."""
