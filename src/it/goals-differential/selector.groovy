// It is a sweep, which .ci/plugins runs.
System.getProperty('goals.plugins') != null
