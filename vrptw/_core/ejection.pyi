# Nothing here is visible from Python; ejection.pxd lists what other modules use.
