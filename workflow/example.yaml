# Settings of the Snakefile. Paths count from the folder that Snakemake runs in.

# One pattern or a list. Each match goes to one job, so where runs have confounds or
# sidecars of their own, match the folders that hold both, such as data/sub-*.
runs: data/sub-*

# Files that every job needs, such as the events or a sidecar with the TR.
shared: []

# Flags of "brainstates run", apart from --out, --cache and --workers.
flags: --window 30 --communities 3

# The rest are the defaults.
out: results
cache: cache
program: brainstates
per_job: 50 # matches of "runs"
threads: 4 # of each job
