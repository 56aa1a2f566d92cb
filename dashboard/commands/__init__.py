"""One module per subcommand, each with `add_arguments(parser)` and `run(arguments)`."""

import os

# NumPy and SciPy read this when they load. A fit's matrices are small, and OpenBLAS's threads spin while they wait for
# one another, which makes a fit several times slower whenever the cores have other work.
# It is set here, and not for all of `dashboard`, so that a notebook's own work keeps its threads.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
