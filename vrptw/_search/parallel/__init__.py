"""The threads of one run, and its tasks on other processes or machines."""
