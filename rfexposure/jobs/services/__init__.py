"""Every change to a job or a request. Pages and the API call these and nothing else."""
