new dev.gcscache.it.MutationScenario().start(basedir, localRepositoryPath, pluginVersion, context)
