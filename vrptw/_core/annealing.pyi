# Nothing here is visible from Python; annealing.pxd lists what other modules use.
