"""The work behind each rule of the Snakemake workflow."""
