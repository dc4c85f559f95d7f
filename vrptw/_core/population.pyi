# Nothing here is visible from Python; population.pxd lists what other modules use.
