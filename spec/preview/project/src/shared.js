// A classic script's top-level variable is a global, as a module's would not be.
var sharedLoads = (sharedLoads || 0) + 1;
