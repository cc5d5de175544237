cores: all
scheduler: greedy
# The workflow takes its own lock, which ends with the process, and makes again whatever a killed run left.
nolock: true
rerun-incomplete: true
quiet: [host, progress, reason]
