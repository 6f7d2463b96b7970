new dev.gcscache.it.AgentScenario().start(basedir, localRepositoryPath, pluginVersion, context)
