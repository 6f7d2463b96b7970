new dev.gcscache.it.ShardsScenario().start(basedir, localRepositoryPath, pluginVersion, context)
