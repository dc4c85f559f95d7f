# Nothing here is visible from Python; relaxation.pxd lists what other modules use.
