# Nothing here is visible from Python; crossover.pxd lists what other modules use.
