# Nothing here is visible from Python; selection.pxd lists what other modules use.
