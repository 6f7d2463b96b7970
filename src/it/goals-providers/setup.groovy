new dev.gcscache.it.ProvidersScenario().start(basedir, localRepositoryPath, pluginVersion, context)
