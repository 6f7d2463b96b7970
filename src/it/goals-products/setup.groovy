new dev.gcscache.it.GoalProductsScenario().start(basedir, localRepositoryPath, pluginVersion, context)
