# The flags are those that the environment's R was built with.
