new dev.gcscache.it.JarsScenario().start(basedir, localRepositoryPath, pluginVersion, context)
