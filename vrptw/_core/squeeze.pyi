# Nothing here is visible from Python; squeeze.pxd lists what other modules use.
