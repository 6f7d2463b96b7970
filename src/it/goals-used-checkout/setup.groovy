new dev.gcscache.it.UsedCheckoutScenario().start(basedir, localRepositoryPath, pluginVersion, context)
