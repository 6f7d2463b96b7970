new dev.gcscache.it.WatchedGoalsScenario().start(basedir, localRepositoryPath, pluginVersion, context)
