// It needs plugins that .ci/plugins fetches.
System.getProperty('goals.plugins') != null
