new dev.gcscache.it.SurefireScenario().start(basedir, localRepositoryPath, pluginVersion, context)
