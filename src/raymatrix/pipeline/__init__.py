"""What the Snakemake workflow runs: its config, its cached artifacts, and one function for each rule."""
