# Nothing here is visible from Python; perturbation.pxd lists what other modules use.
