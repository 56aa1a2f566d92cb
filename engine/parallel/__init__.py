"""Many independent solves, on local cores or on Dask."""
