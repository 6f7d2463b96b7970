new dev.gcscache.it.ResultsScenario().start(basedir, localRepositoryPath, pluginVersion, context)
