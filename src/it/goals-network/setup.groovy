new dev.gcscache.it.NetworkScenario().start(basedir, localRepositoryPath, pluginVersion, context)
