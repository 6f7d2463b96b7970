new dev.gcscache.it.ClassesScenario().start(basedir, localRepositoryPath, pluginVersion, context)
